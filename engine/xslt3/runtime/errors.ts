import type { Place, XsltError } from '../../base/errors.js';
import type { Machine } from '../../core/machine/machine.js';
import { Kind } from '../../tree/kind.js';
import { ERROR_NAMESPACE, errorDetails, raise, standardError } from '../../xdm/errors.js';
import { type Atomic, EMPTY, FunctionItem, type QName, qName, type Sequence } from '../../xdm/items.js';
import type { NodeType } from '../../xdm/sequence-type.js';
import { itemsOf } from '../../xdm/sequences.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { collector } from '../../xpath3/runtime/receiver.js';
import { serializeToString } from '../../xpath3/serialize/result.js';
import { BOOLEANS } from '../read/vocabulary.js';
import { uncatchable } from './globals.js';
import { parseName } from './names.js';

/** What xsl:catch knows of an error. */
export class CaughtError {
  readonly code: Atomic<QName>;
  private readonly at: number;

  constructor(
    private readonly machine: Machine,
    private readonly error: XsltError,
  ) {
    const { prefix, local, uri } = errorDetails.get(error)?.name ?? {
      prefix: 'err',
      local: error.standardCode as string,
      uri: ERROR_NAMESPACE,
    };
    this.code = qName(prefix, local, uri);
    this.at = machine.errorTrace.innermost(error);
  }

  matches(tests: readonly NodeType[]): boolean {
    const name = this.code.value;
    return (
      !uncatchable.has(this.error) &&
      tests.some(({ uri = name.uri, local = name.local }) => uri === name.uri && local === name.local)
    );
  }

  get description(): string {
    return this.error.message;
  }

  get value(): Sequence {
    return errorDetails.get(this.error)?.value ?? EMPTY;
  }

  get module(): string | undefined {
    return this.machine.program.place(this.at).uri;
  }

  get line(): number | undefined {
    return this.machine.program.place(this.at).line;
  }

  get column(): number | undefined {
    return this.machine.program.place(this.at).column;
  }
}

export const caughtError = (machine: Machine, error: XsltError): CaughtError => new CaughtError(machine, error);

/** An error in a pattern is a warning (XSLT 3.0, section 5.5.4). */
export function failedPattern(machine: Machine, error: XsltError, at: number): void {
  if (uncatchable.has(error) || error.standardCode === 'XTDE0640') throw error;
  machine.warn(`a pattern failed, so it does not match (${error.standardCode})`, at);
}

/** A message is written as XML, unless it is only text. */
function messageText(machine: Machine, items: Sequence): string {
  const { tree } = machine;
  const out = collector(machine);
  out.startDocument('');
  for (const item of itemsOf(items)) {
    const isLoose = item instanceof FunctionItem || (typeof item === 'number' && tree.kind(item) >= Kind.Attribute);
    out.item(isLoose ? serializeToString(machine, item, { method: 'adaptive', isForString: true }) : item);
  }
  out.endDocument();
  const root = out.items[0] as number;
  const isText = tree.end[root] === root + 1 || (tree.end[root] === root + 2 && tree.kind(root + 1) === Kind.Text);
  return isText
    ? tree.stringValue(root)
    : serializeToString(machine, root, { method: 'xml', omitXmlDeclaration: true });
}

/** xsl:message and xsl:assert. */
export function sendMessage(
  site: CallSite,
  place: Place,
  usualCode: string,
  items: Sequence,
  terminate: string,
  code: string,
): void {
  const { machine } = site;
  const choice = BOOLEANS.indexOf(terminate.trim());
  if (choice < 0) raise('XTDE0030', `terminate must be "yes" or "no", not "${terminate}"`);
  const text = messageText(machine, items);
  machine.message(text, false, place);
  if (choice % 2 === 1) return;
  const name = parseName(code, site.scope) ?? qName('err', usualCode, ERROR_NAMESPACE).value;
  const error = standardError(
    'XTMM9000',
    `xsl:${usualCode === 'XTMM9000' ? 'message' : 'assert'} ended the transformation: ${text.trim()}`,
  );
  error.standardCode = name.uri === ERROR_NAMESPACE ? name.local : `Q{${name.uri}}${name.local}`;
  errorDetails.set(error, { name, value: items });
  throw error;
}
