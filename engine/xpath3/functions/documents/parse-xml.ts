/** XML from a string (F&O 3.1, sections 14.7.1 and 14.7.2). */
import { utf8Bytes } from '#platform';
import { withLoader } from '../../../base/environment.js';
import { XsltError } from '../../../base/errors.js';
import type { Reference } from '../../../base/resource.js';
import { standardError, withStandardCode } from '../../../xdm/errors.js';
import { Builder } from '../../../xdm/nodes/builder.js';
import { ExpansionBudget } from '../../../xml/budget.js';
import { readContent } from '../../../xml/content.js';
import { readDocument } from '../../../xml/document.js';
import type { Scanner } from '../../../xml/scanner.js';
import { readSourceText } from '../../../xml/source-text.js';
import { closeText } from '../../../xml/text.js';
import type { CallSite } from '../call-site.js';

/** Reads the whole input as the content of the root, by the rules for an external entity. */
function readFragment(scanner: Scanner): void {
  const { input } = scanner;
  scanner.input = { ...input, entity: 'fragment' };
  readContent(scanner, input.fileOffset + input.file.declaration.end);
  if (scanner.run.isOpen) closeText(scanner);
}

/** The place in the string goes into the message, so that the error's own can be that of the call. */
function placedInString(error: unknown, baseUri: string): unknown {
  withStandardCode(error, 'FODC0006');
  if (!(error instanceof XsltError) || error.line === undefined || (error.uri ?? '') !== baseUri) return error;
  const { message, line, column, hint, standardCode } = error;
  if (standardCode === undefined) return Object.assign(error, { uri: undefined, line: undefined, column: undefined });
  return standardError(standardCode, `the text is not XML: ${message} (at its line ${line}, column ${column})`, hint);
}

export function parseText({ machine, tree, data }: CallSite, text: string, isFragment: boolean): number {
  const outer = machine.job.environment;
  // The text takes the base URI for its own, but that grants nothing.
  const load = ({ referrers, ...reference }: Reference) =>
    outer.loader.load({
      ...reference,
      referrers: [data.moduleUri, ...referrers.filter((uri) => uri !== data.baseUri)],
    });
  const habits = isFragment ? { ...outer.habits, fastReader: undefined } : outer.habits;
  const environment = { ...withLoader(outer, { load }), habits };
  const resource = { uri: data.baseUri, bytes: utf8Bytes(text), charset: 'utf-8' };
  const options = {
    environment,
    budget: new ExpansionBudget(outer.limits, resource.bytes.length),
    strip: machine.strip,
  };
  try {
    const file = readSourceText(resource, environment, isFragment);
    return machine.part(Builder).adopt(() => readDocument(tree, file, options, isFragment ? readFragment : undefined));
  } catch (error) {
    throw placedInString(error, data.baseUri);
  }
}
