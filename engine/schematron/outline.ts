import { suggestion } from '../base/likeness.js';
import { Kind } from '../tree/kind.js';
import type { StyleElement } from '../xslt3/read/element.js';
import { isKind, ofKind, Placeholders, SchemaElement } from './element.js';
import type { SchemaReader } from './reader.js';

export interface ActivePattern {
  /** For an instance of an abstract pattern, the instance. */
  readonly element: SchemaElement;
  readonly documents: SchemaElement | undefined;
  readonly parts: readonly StyleElement[];
}

const RULE_PARTS = ['let', 'assert', 'report', 'extends', 'p', 'title', 'key'];
const PATTERN_PARTS = ['let', 'rule', 'param', 'p', 'title'];
const SCHEMA_PARTS = 'let param pattern group phase ns p title diagnostics properties rules'.split(' ');

const isVariable = (element: StyleElement): boolean => element.is('variable');

/** A misspelt or misplaced element would otherwise check nothing, and let every document pass. */
function checked(parts: StyleElement[], allowed: readonly string[], where: string): StyleElement[] {
  for (const part of parts) {
    if (!(part instanceof SchemaElement)) continue;
    if (!allowed.includes(part.kind))
      part.refuse(`${part.name.text} cannot stand in a ${where}`, undefined, suggestion(part.kind, allowed));
    for (const name of ['visit-each', 'from', 'when'])
      if (part.has(name)) part.refuse(`the attribute "${name}" is not supported`, name);
  }
  return parts;
}

function byName(variables: readonly StyleElement[], outer?: ReadonlyMap<string, unknown>): Map<string, StyleElement> {
  const named = new Map<string, StyleElement>();
  for (const each of variables) {
    if (each instanceof SchemaElement) each.required('name');
    const name = each.expanded('name');
    if (named.has(name) || outer?.has(name))
      each.fail('XTSE0630', `there is another variable named ${each.word('name')}`, 'name');
    named.set(name, each);
  }
  return named;
}

/** What of a schema is active in one phase, with its abstract patterns filled in. */
export class Outline {
  readonly phase: string | undefined;
  readonly patterns: ActivePattern[];
  /** The global variables, and the declarations of XSLT. */
  readonly declarations: StyleElement[];
  private readonly known = new Map<string, Map<string | undefined, SchemaElement>>();
  private variableNames: Set<string> | undefined = undefined;

  constructor(
    readonly reader: SchemaReader,
    asked = '#DEFAULT',
  ) {
    const { top, parts } = reader;
    checked(parts, SCHEMA_PARTS, 'schema');
    const chosen = asked === '#DEFAULT' ? top.word('defaultPhase') : asked;
    this.phase = chosen === '#ALL' ? undefined : chosen;
    const inPhase = this.phase === undefined ? undefined : reader.elements(this.phaseNamed(this.phase));
    const active = inPhase && new Set(ofKind(inPhase, 'active').map((each) => each.required('pattern').trim()));
    this.declarations = [...parts, ...(inPhase ?? [])].filter((part) => part.isXslt || isKind(part, 'let', 'param'));
    const globals = byName(this.declarations.filter(isVariable));
    this.patterns = ofKind(parts, 'pattern', 'group')
      .filter((each) => !each.isAbstract && active?.has(each.word('id') ?? '') !== false)
      .map((each) => this.activate(each, globals));
  }

  /** The variables and assertions of a rule, with those of the rules that it extends. */
  partsOf(rule: SchemaElement, pattern: ActivePattern): StyleElement[] {
    const parts = checked(this.reader.elements(rule), RULE_PARTS, 'rule');
    byName(ofKind(parts, 'let'));
    return parts.flatMap((part) => {
      if (!isKind(part, 'extends')) return part;
      const id = part.required('rule').trim();
      const base = ofKind(pattern.parts, 'rule').find((each) => each.word('id') === id) ?? this.find('rule', id);
      if (base === undefined) return part.refuse(`there is no abstract rule "${id}"`, 'rule');
      this.reader.enter(part, base.node, 'rule');
      return this.partsOf(this.reader.within(part, base), pattern);
    });
  }

  /** A rule, diagnostic or property anywhere in the schema. */
  find(kind: 'rule' | 'diagnostic' | 'property', id: string): SchemaElement | undefined {
    const { reader, known } = this;
    if (!known.has(kind)) {
      const holders = { rule: ['pattern', 'group', 'rules'], diagnostic: ['diagnostics'], property: ['properties'] };
      const all = ofKind(reader.parts, ...holders[kind]).flatMap((holder) => ofKind(reader.elements(holder), kind));
      known.set(kind, new Map(all.reverse().map((each) => [each.word('id'), each])));
    }
    return known.get(kind)?.get(id);
  }

  private phaseNamed(id: string): SchemaElement {
    const phases = ofKind(this.reader.parts, 'phase');
    const hint = `the phases are ${[...phases.map((each) => each.word('id')), '#ALL'].join(', ')}`;
    return (
      phases.find((each) => each.word('id') === id) ??
      this.reader.top.refuse(`there is no phase "${id}"`, undefined, hint)
    );
  }

  private activate(element: SchemaElement, globals: ReadonlyMap<string, unknown>): ActivePattern {
    const level = { ...element.level };
    const own = checked(this.reader.elements(element, level), PATTERN_PARTS, 'pattern');
    const base = element.has('is-a') ? this.instantiate(element, ofKind(own, 'param')) : undefined;
    const inherited = base === undefined ? [] : checked(this.reader.elements(base, level), PATTERN_PARTS, 'pattern');
    const parts = [...own, ...inherited];
    element.variables = byName(parts.filter(isVariable), globals);
    for (const part of parts) if (part.isXslt || isVariable(part)) this.declarations.push(part);
    return { element, parts, documents: [element, base].find((each) => each?.has('documents')) };
  }

  private instantiate(instance: SchemaElement, parameters: readonly SchemaElement[]): SchemaElement {
    const id = instance.word('is-a');
    const abstract =
      ofKind(this.reader.parts, instance.kind).find((each) => each.isAbstract && each.word('id') === id) ??
      instance.refuse(`there is no abstract pattern "${id}"`, 'is-a');
    const base = this.reader.within(instance, abstract);
    const values = parameters.map((each) => [each.required('name').trim(), each.required('value')] as const);
    base.placeholders = new Placeholders(new Map(values.reverse()), (name) => this.isVariableName(name));
    return base;
  }

  private isVariableName(name: string): boolean {
    const { tree } = this.reader.top;
    if (this.variableNames === undefined) {
      this.variableNames = new Set();
      for (let node = 1; node < tree.count; node++) {
        const isName = tree.kind(node) === Kind.Attribute && tree.name(node).local === 'name';
        if (isName && ['let', 'variable'].includes(tree.name(tree.parent[node]).local))
          this.variableNames.add(tree.value(node).trim());
      }
    }
    return this.variableNames.has(name);
  }
}
