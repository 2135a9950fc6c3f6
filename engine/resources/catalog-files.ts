import type { Limits } from '../limits.js';
import { Catalogs } from '../xml/catalog.js';
import { readFile } from './files.js';
import { quietly } from './system-error.js';
import { isLocal, pathOf, toUri } from './uris.js';

const SYSTEM_CATALOG = 'file:///etc/xml/catalog';

/** The given catalogs, then those of XML_CATALOG_FILES or else the system's. Only local files are read. */
export function openCatalogs(given: readonly string[], limits: Limits): Catalogs {
  const defaults = (process.env.XML_CATALOG_FILES ?? SYSTEM_CATALOG).match(/\S+/g) ?? [];
  const read = (uri: string) =>
    isLocal(uri) ? quietly(() => ({ uri, bytes: readFile(pathOf(uri), limits) })) : undefined;
  return new Catalogs([...given, ...defaults].map(toUri), read);
}
