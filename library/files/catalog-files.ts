import { Catalogs } from '../../engine/documents.js';
import { type Limits, type Message, type Resource, XsltError } from '../../engine/host.js';
import { readFile } from './files.js';
import { isLocal, pathOf, toUri } from './uris.js';

const SYSTEM_CATALOG = 'file:///etc/xml/catalog';

/** The given catalogs, then those of XML_CATALOG_FILES or else the system's. Only local files are read. */
export class CatalogFiles {
  private readonly given: string[];
  private readonly catalogs: Catalogs;
  /** Not yet reported. */
  private readonly warnings: Message[] = [];

  constructor(
    given: readonly string[],
    private readonly limits: Limits,
  ) {
    this.given = given.map(toUri);
    const defaults = (process.env.XML_CATALOG_FILES ?? SYSTEM_CATALOG).match(/\S+/g) ?? [];
    const files = [...this.given, ...defaults.map(toUri)];
    this.catalogs = new Catalogs(
      files,
      (uri) => this.read(uri),
      (warning) => this.warnings.push(warning),
    );
  }

  /** In libxml2's order: the names as system identifiers, then with the public identifier, then as URIs. */
  resolve(
    names: readonly string[],
    publicId: string | undefined,
    warn: (message: Message) => void,
  ): string | undefined {
    const { catalogs } = this;
    const lookUp = (resolve: (name: string) => string | undefined) => names.map(resolve).find(Boolean);
    const mapped =
      lookUp((name) => catalogs.resolveExternal(undefined, name)) ??
      (publicId ? lookUp((name) => catalogs.resolveExternal(publicId, name)) : undefined) ??
      lookUp((name) => catalogs.resolveUri(name));
    for (const warning of this.warnings.splice(0)) warn(warning);
    return mapped;
  }

  /** Only a catalog that the caller named is missed when it cannot be read. */
  private read(uri: string): Resource | undefined {
    try {
      if (!isLocal(uri)) throw new XsltError('READ_FAILED', `${uri} is not a local file`);
      return { uri, bytes: readFile(pathOf(uri), this.limits) };
    } catch (error) {
      if (this.given.includes(uri)) throw error;
      return undefined;
    }
  }
}
