import { Kind } from '../../tree/kind.js';
import { type ItemType, NODE, nodeOfKind } from '../../xdm/sequence-type.js';
import { AXES, type Axis, type StepSyntax, type Syntax } from './ast.js';
import type { Scanner } from './scanner.js';
import { isKindTest, readKindTest } from './types.js';

export const ANY_DESCENDANT: StepSyntax = { kind: 'step', axis: 'descendant-or-self', test: NODE, predicates: [] };

export const slash = (left: Syntax, right: Syntax): Syntax => ({ kind: 'binary', operator: '/', left, right });

/** Whether an axis step starts here, and not a primary expression. */
export function startsStep(scanner: Scanner): boolean {
  const { kind, text } = scanner.token;
  if (kind !== 'name') return kind === 'symbol' && (text === '@' || text === '*' || text === '..');
  const { following } = scanner;
  if (following === '(') return isKindTest(text);
  return following !== '#' && !(following === '{' && (text === 'map' || text === 'array'));
}

/** After a leading slash, whatever could start a path does (XPath 3.1, appendix A.1.2). */
export function startsRelativePath({ token }: Scanner): boolean {
  return token.kind === 'symbol'
    ? ['@', '*', '..', '.', '$', '(', '[', '?'].includes(token.text)
    : token.kind !== 'end';
}

function readAxis(scanner: Scanner): Axis {
  if (scanner.accept('@')) return 'attribute';
  const { text } = scanner.token;
  if (scanner.following === '::') {
    const axis = AXES.find((each) => each === text) ?? scanner.fail('XPST0003', `there is no axis "${text}"`);
    scanner.advance();
    scanner.advance();
    return axis;
  }
  if (scanner.following !== '(') return 'child';
  return text.endsWith('attribute') ? 'attribute' : text === 'namespace-node' ? 'namespace' : 'child';
}

export function readNameTest(scanner: Scanner, kind: Kind): ItemType {
  if (scanner.accept('*')) return nodeOfKind(kind);
  if (scanner.token.kind !== 'name') scanner.unexpected('a name or a kind of node');
  const { prefix, local, uri } = scanner.wildName(kind === Kind.Element ? scanner.names.elementNamespace : '');
  return { is: 'node', kind, uri: prefix === '*' ? undefined : uri, local: local === '*' ? undefined : local };
}

/** A step, up to its predicates. */
export function readStep(scanner: Scanner): Omit<StepSyntax, 'predicates'> {
  if (scanner.accept('..')) return { kind: 'step', axis: 'parent', test: NODE };
  const axis = readAxis(scanner);
  const { kind, text, start } = scanner.token;
  if (kind === 'name' && scanner.following === '(') {
    if (!isKindTest(text)) scanner.unexpected('a name or a kind of node');
    const test = readKindTest(scanner);
    return { kind: 'step', axis, test, hasType: scanner.text.slice(start, scanner.token.start).includes(',') };
  }
  const principal = axis === 'attribute' ? Kind.Attribute : axis === 'namespace' ? Kind.Namespace : Kind.Element;
  return { kind: 'step', axis, test: readNameTest(scanner, principal) };
}
