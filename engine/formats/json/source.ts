import { utf8Text } from '#platform';
import type { Resource } from '../../base/resource.js';
import { TreeBuilder } from '../../tree/builder.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { detectEncoding } from '../../xml/encoding.js';
import { checkUtf8, toUtf8 } from '../../xml/source-text.js';
import { checkSize, placeInText } from '../text.js';
import { pathTo, readObject } from './object.js';
import { type JsonOptions, jsonMapping } from './options.js';
import { parseJson } from './parse.js';
import { JsonTreeBuilder, type Locator } from './tree.js';

/** UTF-8, unless the first bytes show UTF-16 or UTF-32, or a charset came with the document. */
function decodeJson(resource: Resource): string {
  const encoding = detectEncoding(resource, false);
  const bytes = toUtf8(resource, encoding);
  checkUtf8({ uri: resource.uri, bytes }, encoding, 'save the file as UTF-8');
  return utf8Text(bytes);
}

export function jsonSource(resource: Resource, options?: JsonOptions): DocumentSource {
  const { uri } = resource;
  const mapping = jsonMapping(options);
  return {
    uri,
    read(tree, { limits }, strip) {
      checkSize(resource, limits);
      const text = decodeJson(resource);
      const value = parseJson(text, uri, limits);
      const locate: Locator = (origin) => placeInText(uri, text, origin as number);
      return new JsonTreeBuilder(new TreeBuilder(tree, uri, strip), mapping, locate).build(value);
    },
  };
}

/** A plain object, read by the same mapping as JSON text. */
export function objectSource(object: unknown, uri: string, options?: JsonOptions): DocumentSource {
  const mapping = jsonMapping(options);
  return {
    uri,
    read(tree, { limits }, strip) {
      const value = readObject(object, limits);
      const locate: Locator = (origin) => ({ path: pathTo(origin) });
      return new JsonTreeBuilder(new TreeBuilder(tree, uri, strip), mapping, locate).build(value);
    },
  };
}
