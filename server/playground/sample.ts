/** What the playground's editors hold. */
export interface Sample {
  readonly title: string;
  readonly source: string;
  readonly stylesheet: string;
  readonly from?: string;
  /** A line of `name=value` for each. */
  readonly parameters?: string;
}
