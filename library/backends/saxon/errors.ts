import { Kind, placeOf } from '../../../engine/documents.js';
import { type ErrorCode, type ErrorDetails, XsltError } from '../../../engine/host.js';
import type { ParsedDocument } from '../foreign/documents.js';
import type { Session } from './session.js';
import { moduleUri, withoutPlaceholders } from './uris.js';

interface SaxonError extends Error {
  code?: unknown;
  errorObject?: unknown;
  xsltLineNr?: string;
  xsltModule?: string;
}

/** Our codes for those of the specifications. */
const CODES: [RegExp, ErrorCode][] = [
  [/^XPST0003|^XTSE0340/, 'XPATH_SYNTAX'],
  [/^XPST0008/, 'UNKNOWN_VARIABLE'],
  [/^XPST0017|^XTDE1425/, 'UNKNOWN_FUNCTION'],
  [/^XPST0081|^XTSE0280/, 'UNKNOWN_PREFIX'],
  [/^XTSE0650/, 'UNKNOWN_TEMPLATE'],
  [/^XPTY/, 'XPATH_TYPE'],
  [/^XTDE0640|^XTSE0(180|210|720)/, 'CIRCULAR_REFERENCE'],
  [/^SE[A-Z]{2}\d/, 'OUTPUT_INVALID'],
];

/** The compiler is a stylesheet too: its errors carry its own lines, and name the user's only in words. */
const PLACE_IN_WORDS = / on line (\d+) in (\S+)/;

const FAULTY_EXPRESSION = /^Static error in \w+ [^{]*\{(.+?)\}: /s;

/**
 * saxon-js names a module by the end of its URI, and a place by its line alone. For a faulty expression that may be
 * the line of an enclosing instruction, so the expression is looked for from there on.
 */
function locate(modules: readonly ParsedDocument[], name: string, line: number, expression?: string): ErrorDetails {
  const ending = `/${name.replace(/^.*:/, '').replace(/^\/+/, '')}`;
  const candidates = modules.filter((module) => moduleUri(module).endsWith(ending));
  let onLine: ErrorDetails | undefined;
  for (const { tree, root } of candidates) {
    for (let node = root + 1; node < tree.end[root]; node++) {
      const place = placeOf(tree, node);
      if (place.line === undefined || !(place.line >= line)) continue;
      if (place.line === line) onLine ??= place;
      const mayHoldExpression = tree.kind(node) === Kind.Attribute || tree.kind(node) === Kind.Text;
      if (expression === undefined || !mayHoldExpression) continue;
      if (tree.value(node).trim() === expression || tree.value(node).includes(`{${expression}}`)) return place;
    }
  }
  return onLine ?? { uri: (candidates[0] ?? modules[0]).uri || undefined };
}

function placeOfError(error: SaxonError, modules: readonly ParsedDocument[], isStatic: boolean): ErrorDetails {
  if (!isStatic) return locate(modules, error.xsltModule ?? '', Number(error.xsltLineNr));
  const [, line, name = ''] = PLACE_IN_WORDS.exec(`${error.message} ${error.errorObject}`) ?? [];
  return locate(modules, name, Number(line), FAULTY_EXPRESSION.exec(error.message)?.[1].trim());
}

/** An error of saxon-js as one of ours. Its message ends in the code that the specifications give it. */
export function translated(thrown: unknown, session: Session, isStatic: boolean): unknown {
  if (thrown instanceof XsltError || !(typeof thrown === 'object' && thrown !== null && 'message' in thrown))
    return thrown;
  const error = thrown as SaxonError;
  error.message = session.asWritten(error.message);
  const place = { ...placeOfError(error, session.modules, isStatic), cause: error };
  const { failure } = session;
  if (failure !== undefined && error.message.includes(failure.message)) {
    return failure.line === undefined ? Object.assign(failure, { ...place, cause: failure.cause }) : failure;
  }
  if (error.message.includes('Maximum call stack')) {
    const message = 'templates, functions or elements are nested too deeply for the saxon engine';
    return new XsltError('LIMIT_EXCEEDED', message, { ...place, hint: 'look for a recursion that does not end' });
  }
  const code = String(error.code ?? '').replace(/^Q\{.*\}/, '');
  const text = withoutPlaceholders(error.message).replace(PLACE_IN_WORDS, '').replaceAll('Q{}', '');
  if (text.startsWith('Terminated with ')) {
    return new XsltError(
      'TERMINATED',
      `xsl:message ended the transformation: ${text.slice('Terminated with '.length)}`,
      place,
    );
  }
  const standardCode = String(error.code ?? '').replace('Q{http://www.w3.org/2005/xqt-errors}', '') || undefined;
  const ours =
    CODES.find(([pattern]) => pattern.test(code))?.[1] ?? (isStatic ? 'STYLESHEET_INVALID' : 'TRANSFORM_FAILED');
  return new XsltError(ours, code === '' ? text : `${text} (${code})`, { ...place, standardCode });
}
