/** An example that the playground offers. */
export interface Sample {
  readonly title: string;
  readonly source: string;
  readonly sourceName: string;
  readonly stylesheet: string;
  readonly stylesheetName: string;
  /** The text of further files, by name. */
  readonly files?: Readonly<Record<string, string>>;
  readonly from?: string;
  /** A line of `name=value` for each. */
  readonly parameters?: string;
}
