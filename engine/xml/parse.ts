import type { Resource } from '../base/resource.js';
import type { StripRule } from '../tree/builder.js';
import type { Tree } from '../tree/tree.js';
import { ExpansionBudget } from './budget.js';
import { readDocument } from './document.js';
import type { DocumentSource } from './document-source.js';
import type { XmlEnvironment } from './habits.js';
import { readSourceText } from './source-text.js';

export interface ParseOptions {
  strip?: StripRule;
  xinclude?: boolean;
}

/** Appends an XML document to the tree and returns its root. After an error the tree has the documents that it had. */
export function parseXml(tree: Tree, resource: Resource, environment: XmlEnvironment, options?: ParseOptions): number {
  const budget = new ExpansionBudget(environment.limits, resource.bytes.length);
  const file = readSourceText(resource, environment, false);
  const reading = { environment, budget, strip: options?.strip };
  const read = (options?.xinclude && environment.habits.readWithIncludes) || readDocument;
  return read(tree, file, reading);
}

export function xmlSource(resource: Resource, role: 'document' | 'stylesheet' = 'document'): DocumentSource {
  return {
    uri: resource.uri,
    resource,
    read(tree, environment, strip) {
      const xinclude = role === 'document' ? environment.parse.xinclude : environment.parse.xincludeStylesheets;
      return parseXml(tree, resource, environment, { strip, xinclude });
    },
  };
}
