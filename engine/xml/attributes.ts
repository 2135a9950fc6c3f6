import { shown } from '../base/characters.js';
import { limitExceeded } from '../base/limits.js';
import { Kind } from '../tree/kind.js';
import { attributeValue, setValue } from './attribute-value.js';
import { type AttributeRule, collapseSpaces } from './dtd/attribute-list.js';
import { checkName, declareNamespace, resolve, setSpace } from './namespaces.js';
import type { RawName } from './raw-names.js';
import type { Scanner, UsedDefault } from './scanner.js';

function identify({ document }: Scanner, element: number, id: string): void {
  document.ids ??= new Map();
  if (!document.ids.has(id)) document.ids.set(id, element);
}

function textOfName({ tree, rawNames }: Scanner, node: number): string {
  return (tree.type[node] === 0 ? rawNames.all : tree.names.all)[tree.label[node]].text;
}

/** Normalizes the attributes whose type is not CDATA, and records IDs and the rules for references to them. */
function applyTypes(scanner: Scanner, tag: RawName, rules: ReadonlyMap<string, AttributeRule>, element: number): void {
  for (let node = element + 1; node < scanner.tree.count; node++) {
    const rule = rules.get(textOfName(scanner, node));
    if (rule === undefined || rule.type === 'CDATA') continue;
    const written = attributeValue(scanner, node);
    const value = collapseSpaces(written);
    if (value !== written) setValue(scanner, node, value);
    if (rule.type === 'ID') identify(scanner, element, value);
    else if (rule.type === 'IDREF' || rule.type === 'IDREFS') {
      scanner.document.attributeRules ??= new Map();
      scanner.document.attributeRules.set(tag.text, rules);
    }
  }
}

function firstUse(scanner: Scanner, rule: AttributeRule): UsedDefault {
  checkName(scanner, Kind.Attribute, rule.name, scanner.reached);
  const rawName = scanner.rawNames.intern(Kind.Attribute, rule.name);
  const used = { rawName, valueIndex: scanner.tree.strings.push(rule.value ?? '') - 1 };
  scanner.defaults ??= new Map();
  scanner.defaults.set(rule, used);
  return used;
}

function addDefaults(scanner: Scanner, defaults: readonly AttributeRule[], element: number): void {
  const { tree, rawNames } = scanner;
  const { budget, environment } = scanner.options;
  // With no attributes written, the last serial number belongs to another tag.
  const serial = tree.count > element + 1 ? rawNames.serial : -1;
  for (const rule of defaults) {
    const { rawName, valueIndex } = scanner.defaults?.get(rule) ?? firstUse(scanner, rule);
    const { id, seenIn, declaresNamespace } = rawName;
    if (seenIn === serial || (environment.parse.skipDefaultAttributes && !declaresNamespace)) continue;
    budget.spend(rule.name.length + tree.strings[valueIndex].length + 4);
    const node = tree.add(0, id, element, ~valueIndex, 0, 0);
    if (node - element > tree.limits.attributes) throw limitExceeded('attributes', tree.limits);
  }
}

/** Turns the attributes that declare namespaces into scopes, and closes up the rest. */
function takeDeclarations(scanner: Scanner, element: number): void {
  const { tree, rawNames } = scanner;
  const { type, label, start, size, extra, count } = tree;
  let kept = element + 1;
  for (let node = kept; node < count; node++) {
    if (type[node] === 0 && rawNames.all[label[node]].declaresNamespace) {
      declareNamespace(scanner, element, rawNames.all[label[node]], attributeValue(scanner, node), scanner.reached);
      continue;
    }
    if (kept < node) {
      type[kept] = type[node];
      label[kept] = label[node];
      start[kept] = start[node];
      size[kept] = size[node];
      extra[kept] = extra[node];
    }
    kept++;
  }
  tree.count = kept;
  extra[element] = scanner.scopeIndex;
}

/** Two prefixes may stand for one namespace. */
function checkExpandedNames(scanner: Scanner, element: number): void {
  const { tree } = scanner;
  const seen = new Set<number>();
  for (let node = element + 1; node < tree.count; node++) {
    if (seen.has(tree.type[node])) {
      const { local, uri } = tree.name(node);
      const message = `the attribute ${shown(local)} in the namespace ${shown(uri)} is given twice`;
      scanner.recover('namespaces', message, scanner.reached);
    }
    seen.add(tree.type[node]);
  }
}

function resolveNames(scanner: Scanner, element: number): void {
  const { tree, rawNames } = scanner;
  const { type, label, count } = tree;
  // One bit for each prefixed name seen: only when two share a bit need they be compared.
  let seen = 0;
  let mayRepeat = false;
  for (let node = element + 1; node < count; node++) {
    if (type[node] !== 0) continue;
    const name = rawNames.all[label[node]];
    if (name.prefix !== '') {
      if (name.scope !== scanner.scope) resolve(scanner, name);
      const bit = 1 << (name.type >> 3);
      mayRepeat ||= (seen & bit) !== 0;
      seen |= bit;
    } else if (name.plainType === 0) {
      const plain = tree.names.name(Kind.Attribute, '', name.local, '');
      name.type = plain.type;
      name.plainType = plain.type;
      name.label = plain.label;
    }
    type[node] = name.type;
    label[node] = name.label;
    if (name.prefix !== 'xml') continue;
    if (name.local === 'id') identify(scanner, element, attributeValue(scanner, node).trim());
    if (name.local === 'space' && scanner.options.strip) setSpace(scanner, element, attributeValue(scanner, node));
  }
  if (mayRepeat) checkExpandedNames(scanner, element);
}

/** Applies the DTD and namespaces to the attribute nodes of a start tag, which are the last in the tree. */
export function completeAttributes(scanner: Scanner, tag: RawName, element: number): void {
  const list = scanner.dtd?.attributeList(tag.text);
  if (list !== undefined) {
    if (list.defaults.length > 0) addDefaults(scanner, list.defaults, element);
    if (list.hasTypes) applyTypes(scanner, tag, list.rules, element);
  }
  if (scanner.tree.count === element + 1) return;
  takeDeclarations(scanner, element);
  resolveNames(scanner, element);
}
