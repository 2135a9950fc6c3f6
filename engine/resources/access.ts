/** What documents and stylesheets may reach. Everything is allowed unless it is restricted here. */
export interface Access {
  /** Whether a document may read local files, or the folders below which it may. */
  readFiles?: boolean | readonly string[];
  /** Whether a stylesheet may write secondary results, or the folders below which it may. */
  writeFiles?: boolean | readonly string[];
  createDirectories?: boolean;
  /** Whether URLs may be fetched, or the prefixes of those that may. `*` stands for every public address. */
  network?: boolean | readonly string[];
}
