import { type Code, js } from '../../codegen/code.js';
import { Kind } from '../../tree/kind.js';
import { type Name, XSLT_NAMESPACE } from '../../tree/names.js';
import type { Binding } from '../../tree/scope.js';
import { QName } from '../../xdm/items.js';
import { fixedText } from '../../xpath3/expressions/basic.js';
import { concatenation } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import type { XsltContext } from '../link/model.js';
import { attributeSetCalls } from './calls.js';
import { internal, type Reader, valueTemplate } from './context.js';
import { AttributeConstructor, baseUriIn, ElementConstructor, nameCode, namedType } from './nodes.js';

function aliased({ host }: XsltContext, { prefix, local, uri }: Name, kind: Kind): QName {
  const alias = kind === Kind.Attribute && uri === '' ? undefined : host.aliases.get(uri);
  return alias === undefined ? new QName(prefix, local, uri) : new QName(alias[0], local, alias[1]);
}

/** XSLT 3.0, section 11.1.3. */
function namespacesOf({ site, host }: XsltContext): Binding[] {
  const targets = [...host.aliases.values()].map(([, uri]) => uri);
  const isExcluded = (uri: string): boolean =>
    uri === XSLT_NAMESPACE || site.excluded.has(uri) || site.extensions.has(uri) || host.aliases.has(uri);
  return site.scope.bindings.filter(([, uri]) => targets.includes(uri) || !isExcluded(uri));
}

export const readLiteralElement: Reader = (context, body) => {
  const { tree, node, baseUri } = context.site;
  const attributes = Array.from({ length: tree.size[node] }, (_, index) => node + 1 + index)
    .filter((attribute) => tree.name(attribute).uri !== XSLT_NAMESPACE)
    .map((attribute) => ({
      name: aliased(context, tree.name(attribute), Kind.Attribute),
      value: valueTemplate(context, tree.value(attribute), tree.name(attribute).text),
    }));
  const sets = attributeSetCalls(context);
  const isFixed = ({ name, value }: (typeof attributes)[number], index: number): boolean =>
    sets.length === 0 &&
    fixedText(value) !== undefined &&
    attributes.findIndex((each) => each.name.expanded === name.expanded) === index;
  const varying = attributes.findIndex((attribute, index) => !isFixed(attribute, index));
  const fixed = attributes.slice(0, varying < 0 ? undefined : varying);
  const name = aliased(context, context.site.name, Kind.Element);
  const start = (e: Emitter): Code => {
    const pairs = fixed.map((each) => js`[${nameCode(e, Kind.Attribute, each.name)},${fixedText(each.value)}]`);
    const tag = e.unit.instance(
      'LiteralTag',
      nameCode(e, Kind.Element, name),
      e.data(namespacesOf(context)),
      js`[${pairs}]`,
    );
    return js`startLiteral(${tag},${baseUriIn(e, baseUri)})`;
  };
  const rest = attributes.slice(fixed.length).map(
    (each) =>
      new AttributeConstructor(
        namedType(Kind.Attribute, each.name),
        internal([], (e) => nameCode(e, Kind.Attribute, each.name)),
        each.value,
      ),
  );
  const content = concatenation([...sets, ...rest, body(context)]);
  return new ElementConstructor(
    namedType(Kind.Element, name),
    start,
    context.site.flag('inherit-namespaces') ?? true,
    content,
  );
};
