import { utf8Bytes } from '#platform';
import { percentEscapes } from '../../base/bytes.js';
import { shown } from '../../base/characters.js';
import { raise } from '../../xdm/errors.js';
import { type Atomic, anyUri } from '../../xdm/items.js';
import { isAbsoluteUri, isUriReference, resolveUri } from '../../xdm/uris.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fn, fnAt } from './definition.js';

/* F&O 3.1, section 6. */

/** Absolute, with an authority or a path from the root, and without a fragment. Java's `jar:` addresses have a path too. */
const BASE_URI = /^(?:jar:)?[a-z][a-z\d+.-]*:\/[^#]*$/i;

function resolve(relative: string | undefined, base: string): Atomic | undefined {
  if (relative === undefined) return undefined;
  if (!isUriReference(relative)) raise('FORG0002', `"${shown(relative)}" is not a URI`);
  if (!isAbsoluteUri(relative) && !(BASE_URI.test(base) && isUriReference(base))) {
    const hint = 'a base must be an absolute URI with a path and no fragment';
    raise('FORG0002', `"${shown(relative)}" cannot be resolved against "${shown(base)}"`, hint);
  }
  return anyUri(resolveUri(relative, base) as string);
}

function resolveAtSite({ data }: CallSite, relative: string | undefined): Atomic | undefined {
  if (relative !== undefined && data.baseUri === '' && !isAbsoluteUri(relative)) {
    const hint = 'give the stylesheet a base URI, or pass one as the second argument';
    raise('FONS0005', `there is no base URI to resolve "${shown(relative)}" against`, hint);
  }
  return resolve(relative, data.baseUri);
}

/** A function that writes the runs that a pattern finds as escapes of their UTF-8. */
const escaping = (name: string, runs: RegExp): BuiltIn =>
  fnAt(`${name}(xs:string?) as xs:string`, ({ machine }, text = '') => {
    let { length } = text;
    return text.replace(runs, (run: string) => {
      const bytes = utf8Bytes(run);
      length += 3 * bytes.length - run.length;
      if (length > machine.limits.stringLength) throw machine.exceeded('stringLength');
      return percentEscapes(bytes);
    });
  });

export const URI_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('resolve-uri(xs:string?) as xs:anyURI?', resolveAtSite),
  fn('resolve-uri(xs:string?, xs:string) as xs:anyURI?', resolve),
  escaping('encode-for-uri', /[^\w.~-]+/g),
  escaping('iri-to-uri', /[^!#-;=?-[\]_a-z~]+/g),
  escaping('escape-html-uri', /[^ -~]+/g),
];
