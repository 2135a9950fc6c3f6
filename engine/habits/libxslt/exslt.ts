/** Where libexslt departs from the EXSLT specifications. Each is off without `compat: 'libxslt'`. */
export const LIBEXSLT_HABITS = {
  /** str:split() matches its separator without regard to ASCII case. */
  splitIgnoresCase: true,
  /** str:encode-uri() never escapes `@`, and escapes `%` even where it begins an escape. */
  plainUriEscapes: true,
  /** The hash of the empty string is the empty string. */
  emptyHash: true,
  /** Dates have no white space around them, no `24:00:00` and no `--05`, and any month has 31 days in `--02-31`. */
  oldDateSyntax: true,
  /** An offset of zero is kept only if it was written `Z`, and a computed date and time with no zone gains a `Z`. */
  looseZones: true,
  /** Seconds are printed as any other number, with the rounding errors of the arithmetic on them. */
  inexactSeconds: true,
};

export type ExsltHabits = Readonly<Partial<typeof LIBEXSLT_HABITS>>;
