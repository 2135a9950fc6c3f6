import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  EMPTY_LIST,
  type Limits,
  limitExceeded,
  type Message,
  type Reference,
  type Resource,
  type ResourceLoader,
  XsltError,
} from '../../engine/host.js';
import { quietly } from '../base/system-error.js';
import { type Access, areLocal, checkRead } from '../files/access.js';
import type { CatalogFiles } from '../files/catalog-files.js';
import { readFile } from '../files/files.js';
import { listFolder } from '../files/folders.js';
import { unpacked } from '../files/gzip.js';
import {
  isLocal,
  isRemote,
  pathOf,
  resolveHref,
  UPLOAD_ROOT,
  unescaped,
  uploadUri,
  withoutCredentials,
} from '../files/uris.js';
import type { Fetcher, RemoteRequest, RemoteStatus } from '../remote/remote-types.js';
import { RemoteDocuments } from './remote-documents.js';

export interface Load {
  uri: string;
  purpose: Reference['purpose'];
  publicId?: string;
  failed: boolean;
}

/** What the loaders of one processor share. */
export interface LoaderSettings {
  readonly access: Access;
  readonly limits: Limits;
  readonly searchPath: readonly string[];
  /** By `uploadUri`. */
  readonly uploads: ReadonlyMap<string, Uint8Array | string> | undefined;
  readonly fetcher: Fetcher;
  catalogs(): CatalogFiles | undefined;
  onLoad?(load: Load): void;
}

/** A reference, or what the caller itself asks for. */
export interface Request extends Reference {
  /** The caller named it, so the rules for reading files do not apply. */
  readonly byCaller?: boolean;
  /** The file as the caller spelt it. */
  readonly path?: string;
  readonly headers?: Record<string, string>;
  readonly expect?: RemoteRequest['expect'];
}

function failureOf(error: unknown): XsltError {
  if (error instanceof XsltError && error.code !== 'LIMIT_EXCEEDED') return error;
  throw error;
}

/** Finds and reads the documents of one call. One is made for every call, so it costs nothing until it is used. */
export class Loader implements ResourceLoader {
  /** Gives the place of a file that this run has written but not yet put in place. */
  staged: ((path: string) => string | undefined) | undefined = undefined;
  private paths: Set<string> | undefined = undefined;
  private documents: RemoteDocuments | undefined = undefined;
  private unpackedUris: Set<string> | undefined = undefined;
  private unpackedBytes = 0;
  private traced: Set<string> | undefined = undefined;

  constructor(
    private readonly settings: LoaderSettings,
    private readonly warn: (message: Message) => void,
    private readonly mayWait = true,
  ) {}

  get files(): readonly string[] {
    return this.paths === undefined ? EMPTY_LIST : [...this.paths];
  }

  /** Counts a file among those that the work depends on. */
  noteFile(path: string): void {
    this.paths ??= new Set();
    this.paths.add(path);
  }

  get remote(): readonly RemoteStatus[] {
    return this.documents?.statuses ?? EMPTY_LIST;
  }

  load(request: Request): Resource {
    try {
      const resource = this.unpack(this.find(request));
      const { limits } = this.settings;
      if (resource.bytes.length > limits.inputBytes) throw limitExceeded('inputBytes', limits, { uri: resource.uri });
      this.trace(request, resource.uri, false);
      return resource;
    } catch (error) {
      if (error instanceof XsltError)
        this.trace(request, resolveHref(request.href, request.base) ?? request.href, true);
      throw error;
    }
  }

  list(reference: Reference, recurse: boolean): string[] {
    const { access, uploads } = this.settings;
    const { href, base, referrers } = reference;
    const uri = resolveHref(href, base || (uploads ? UPLOAD_ROOT : '')) ?? '';
    if (isLocal(uri)) {
      checkRead(access, pathOf(uri), referrers, href);
      const { files, folders } = listFolder(pathOf(uri), recurse, href);
      for (const folder of folders) this.noteFile(folder);
      return files.map((file) => pathToFileURL(file).href).sort();
    }
    const folder = uri.startsWith(UPLOAD_ROOT)
      ? uploadUri(unescaped(uri.slice(UPLOAD_ROOT.length))).replace(/\/?$/, '/')
      : undefined;
    const below = [...(uploads?.keys() ?? [])].filter((name) => folder !== undefined && name.startsWith(folder));
    if (below.length === 0)
      throw new XsltError('NOT_FOUND', `cannot read ${href}: it is no folder of local or uploaded files`);
    return below.filter((name) => recurse || !name.includes('/', folder?.length)).sort();
  }

  /** They can hold secrets, so they are only for a module that may read any file. */
  variables(referrer: string): NodeJS.ProcessEnv | undefined {
    return isLocal(referrer) && (this.settings.access.readFiles ?? true) === true ? process.env : undefined;
  }

  /** Many small gzip files could fill the memory between them, so they share the limit. */
  private unpack(found: Resource): Resource {
    const { limits } = this.settings;
    const resource = unpacked(found, limits);
    if (resource === found || this.unpackedUris?.has(found.uri)) return resource;
    this.unpackedUris ??= new Set();
    this.unpackedUris.add(found.uri);
    this.unpackedBytes += resource.bytes.length;
    if (this.unpackedBytes <= limits.inputBytes) return resource;
    throw limitExceeded('inputBytes', limits, {
      uri: found.uri,
      hint: 'the gzip files that one transformation reads count as one input',
    });
  }

  /** As in libxml2: a local file that exists, then the catalogs, then the network, then the search path. */
  private find(request: Request): Resource {
    const uri = resolveHref(request.href, request.base || (this.settings.uploads ? UPLOAD_ROOT : ''));
    const catalogFirst = uri !== undefined && isRemote(uri);
    const early = catalogFirst ? this.fromCatalog(uri, request) : undefined;
    if (early !== undefined) return early;
    try {
      return this.read(uri, request);
    } catch (error) {
      const failure = failureOf(error);
      const found = (catalogFirst ? undefined : this.fromCatalog(uri, request)) ?? this.fromSearchPath(uri, request);
      if (found !== undefined) return found;
      // A web server passes over the `?v=3` that defeats browsers' caches, so a copy of its files must too.
      const query = failure.code === 'NOT_FOUND' && !catalogFirst ? request.href.indexOf('?') : -1;
      if (query <= 0) throw failure;
      if (uri !== undefined && isLocal(uri)) quietly(() => this.paths?.delete(pathOf(uri)));
      return this.find({ ...request, href: request.href.slice(0, query) });
    }
  }

  private read(uri: string | undefined, request: Request): Resource {
    const { href, base } = request;
    if (uri === undefined) {
      if (base !== '' || /^[a-z]+:/i.test(href)) throw new XsltError('NOT_FOUND', `${href} is not a valid URI`);
      throw new XsltError('ACCESS_DENIED', `cannot read ${href}: a document with no base URI cannot read local files`, {
        hint: 'give the document as a file, or with a baseURI',
      });
    }
    if (isLocal(uri)) return this.readLocal(uri, request);
    if (uri.startsWith(UPLOAD_ROOT)) return this.readUpload(uri, href);
    if (!isRemote(uri))
      throw new XsltError('NOT_FOUND', `cannot read ${href}: only file, http and https URIs are read`);
    this.documents ??= new RemoteDocuments(this.settings, this.warn, this.mayWait);
    return this.documents.get(uri, request);
  }

  private readLocal(uri: string, { byCaller, href, path: given, referrers }: Request): Resource {
    const { access, limits } = this.settings;
    const path = pathOf(uri);
    if (!byCaller) checkRead(access, path, referrers, href);
    this.noteFile(path);
    return { uri, bytes: readFile(this.staged?.(path) ?? path, limits, given ?? path), givenPath: given };
  }

  private readUpload(uri: string, href: string): Resource {
    const canonical = uploadUri(unescaped(uri.slice(UPLOAD_ROOT.length)));
    const bytes = this.settings.uploads?.get(canonical);
    if (bytes === undefined) throw new XsltError('NOT_FOUND', `cannot read ${href}: no file of that name was sent`);
    return typeof bytes === 'string'
      ? { uri: canonical, bytes: Buffer.from(bytes), charset: 'utf-8' }
      : { uri: canonical, bytes };
  }

  private fromCatalog(uri: string | undefined, request: Request): Resource | undefined {
    const catalogs = this.settings.catalogs();
    if (catalogs === undefined) return undefined;
    const trusted = request.byCaller || areLocal(request.referrers);
    const written = request.path ?? request.href;
    // A URL, or what a document that is not local wrote, must not climb out of a folder that a catalog rewrites to.
    const mayClimb = trusted && !isRemote(uri ?? '');
    const names = (trusted ? [uri, written] : [uri ?? written]).filter(
      (name): name is string => name !== undefined && (mayClimb || !unescaped(name).includes('..')),
    );
    const mapped = catalogs.resolve(names, request.publicId, this.warn);
    const target = mapped && resolveHref(mapped, '');
    if (!target || (isLocal(target) && this.settings.access.readFiles === false)) return undefined;
    const forwarded = { ...request, href: target, path: undefined, headers: undefined };
    if (!isLocal(target)) return this.read(target, forwarded);
    // The caller did not name this file, so the rules for reading apply to it.
    const resource = this.readLocal(target, { ...forwarded, href: request.href, referrers: [target], byCaller: false });
    if (trusted) return resource;
    // The catalog vouches for the file, but the file keeps its public name and so gains no right to read others.
    return { uri: uri !== undefined && !isLocal(uri) ? uri : '', bytes: resource.bytes };
  }

  private fromSearchPath(uri: string | undefined, request: Request): Resource | undefined {
    const name = posix.basename(unescaped(uri ?? request.href));
    for (const folder of this.settings.searchPath) {
      try {
        return this.readLocal(pathToFileURL(join(folder, name)).href, { ...request, path: undefined });
      } catch (error) {
        failureOf(error);
      }
    }
    return undefined;
  }

  /** Tells `onLoad` of a document, once. */
  trace({ purpose, publicId }: Request, uri: string, failed: boolean): void {
    if (this.settings.onLoad === undefined || this.traced?.has(uri)) return;
    this.traced ??= new Set();
    this.traced.add(uri);
    this.settings.onLoad({ uri: withoutCredentials(uri), purpose, publicId, failed });
  }
}
