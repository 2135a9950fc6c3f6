import { type Code, js } from '../../../codegen/code.js';
import { Kind } from '../../../tree/kind.js';
import { type Name, XSLT_NAMESPACE } from '../../../tree/names.js';
import type { Binding, Scope } from '../../../tree/scope.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, emitValueTemplate, enter, notLast } from '../emit.js';
import { constantOf, type Reading, valueTemplateOf } from '../expressions.js';
import type { BodyContext, Instruction } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';
import { emitUsedSets, readUsedSets } from './attribute-sets.js';
import { addAttribute } from './computed.js';

const XSLT_ATTRIBUTES = ['version', 'use-attribute-sets', 'exclude-result-prefixes', 'extension-element-prefixes'];

/** The namespace nodes that a literal result element is given (XSLT 1.0, section 7.1.1). */
function namespacesOf(element: StyleElement, { habits, aliases }: Stylesheet): Binding[] {
  const { scope, excluded, extensions } = element;
  const isCopied = ([, uri]: Binding): boolean => uri !== XSLT_NAMESPACE && !excluded.has(uri) && !extensions.has(uri);
  const bindings = habits.literalNamespaces?.(element) ?? scope.bindings.filter(isCopied);
  return bindings
    .filter(([, uri]) => aliases.get(uri) !== '')
    .map(([prefix, uri]): Binding => [prefix, uri && (aliases.get(uri) ?? uri)]);
}

function emitName(kind: Kind, { prefix, local, uri }: Name, { unit, stylesheet }: BodyContext, scope?: Scope): Code {
  const aliased = kind === Kind.Attribute && uri === '' ? uri : (stylesheet.aliases.get(uri) ?? uri);
  if (aliased === '') return unit.name(kind, '', local, '');
  // A name that had no namespace takes a prefix of the one that it gains.
  const gained = uri === '' ? scope?.bindings.find((binding) => binding[1] === aliased)?.[0] : undefined;
  return unit.name(kind, gained ?? prefix, local, aliased);
}

export function literalElement(element: StyleElement, reading: Reading): Instruction {
  const attributes = element.attributeNames().flatMap((name) => {
    const { uri, local, text } = name;
    if (uri !== XSLT_NAMESPACE)
      return [{ name, value: valueTemplateOf(element.attribute(local, uri) ?? '', element, text, reading) }];
    if (!XSLT_ATTRIBUTES.includes(local)) {
      reading.problems.ignored(element, `a literal result element has no attribute "${text}"`);
    }
    return [];
  });
  const sets = readUsedSets(element, XSLT_NAMESPACE, reading);
  const body = readBody(element, reading);
  return {
    textOnly: false,
    emit(outer) {
      const { unit, out, stylesheet } = outer;
      stylesheet.habits.mistakes?.beforeLiteral(element, outer);
      // An alias can give two attributes one name, and those of a set must be overridden.
      const mayClash =
        sets.length > 0 || attributes.some(({ name }) => name.uri !== '' && stylesheet.aliases.has(name.uri));
      const firstComputed = attributes.findIndex(({ value }) => mayClash || constantOf(value) === undefined);
      const fixed = firstComputed < 0 ? attributes : attributes.slice(0, firstComputed);
      const context = notLast(firstComputed < 0 ? outer : enter(element, outer));
      const namespaces = namespacesOf(element, stylesheet).map((binding) => js`[${binding}]`);
      const pairs = fixed.map(
        ({ name, value }) => js`[${emitName(Kind.Attribute, name, context)},${constantOf(value)}]`,
      );
      const name = emitName(Kind.Element, element.name, context, element.scope);
      const tag = unit.constant(js`new ${unit.helper('LiteralTag')}(${name},[${namespaces}],[${pairs}])`);
      unit.emit(js`${out}.startLiteral(${tag});`);
      emitUsedSets(sets, context);
      for (const { name, value } of attributes.slice(fixed.length)) {
        unit.emit(
          js`${addAttribute(emitName(Kind.Attribute, name, context), emitValueTemplate(value, context), context)};`,
        );
      }
      emitBody(body, context);
      unit.emit(js`${out}.endElement();`);
    },
  };
}
