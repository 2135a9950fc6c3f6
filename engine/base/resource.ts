import { sameBytes } from '#platform';
import { XsltError } from './errors.js';

/** The bytes of a file or URL. */
export interface Resource {
  /** Absolute, after catalogs and redirects; '' for text or bytes that came with no base URI. */
  readonly uri: string;
  readonly bytes: Uint8Array;
  /** An encoding named from outside (an HTTP charset, or 'utf-8' for a string). It overrides the XML declaration. */
  readonly charset?: string;
  readonly mediaType?: string;
  /** For a file that the caller named: its path, as it was given. */
  readonly givenPath?: string;
}

/** A reference from one document to another. */
export interface Reference {
  readonly href: string;
  /** What a relative `href` is resolved against; '' when there is nothing. */
  readonly base: string;
  /**
   * The real URIs of the documents that ask. Access is decided by these, never by `base`, which xml:base can forge:
   * every one of them must be allowed to read the target.
   */
  readonly referrers: readonly string[];
  readonly purpose: 'stylesheet' | 'document' | 'dtd' | 'entity' | 'xinclude' | 'text';
  readonly publicId?: string;
  /** The asker cannot tell whether it will be read as XML, as JSON or as text. */
  readonly mayBeText?: boolean;
}

/** How the synchronous core reads other documents. */
export interface ResourceLoader {
  /** Throws an `XsltError`, or `ResourcePending` for a URL that has not been fetched yet. */
  load(reference: Reference): Resource;
  /** The URIs of the files in a folder, sorted. */
  list?(reference: Reference, recurse: boolean): string[];
  /** The environment variables, if the module with this real URI may see them. */
  variables?(referrer: string): Readonly<Record<string, string | undefined>> | undefined;
}

/**
 * Unwinds the synchronous core when it needs a URL. The caller awaits `fetched` and starts the work again, and then
 * the loader has the resource or its error at hand. Code that catches errors must let this one through.
 */
export class ResourcePending {
  constructor(readonly fetched: Promise<void>) {}
}

export function isSameResource(a: Resource | undefined, b: Resource | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  return a.uri === b.uri && a.charset === b.charset && sameBytes(a.bytes, b.bytes);
}

/** The caller may reuse its bytes, and they may be a small part of a large buffer. */
export function ownCopy(resource: Resource): Resource {
  return { ...resource, bytes: new Uint8Array(resource.bytes) };
}

/** Something that was asked for while a stylesheet was read. */
export interface Load {
  readonly reference: Reference;
  /** Undefined if it could not be had. */
  readonly resource: Resource | undefined;
}

/** Whether a reference still gives what it gave, under the access rules of this loader. */
export function isUnchanged({ reference, resource }: Load, loader: ResourceLoader): boolean {
  return isSameResource(resource, loadOrNothing(loader, reference));
}

function loadOrNothing(loader: ResourceLoader, reference: Reference): Resource | undefined {
  try {
    return loader.load(reference);
  } catch (error) {
    if (error instanceof XsltError) return undefined;
    throw error;
  }
}
