import { XML_NAMESPACE } from '../tree/names.js';
import { QName } from '../xdm/items.js';
import { NODE, one } from '../xdm/sequence-type.js';
import { first, joinedItems, stringify } from '../xpath3/check/atomize.js';
import { Literal, text } from '../xpath3/expressions/basic.js';
import { truth } from '../xpath3/expressions/control.js';
import { type Expression, located } from '../xpath3/expressions/expression.js';
import { Focus } from '../xpath3/expressions/loops.js';
import { FUNCTION_NAMESPACE } from '../xpath3/functions/definition.js';
import type { Syntax } from '../xpath3/syntax/ast.js';
import { readInstructionAt } from '../xslt3/instructions/body.js';
import { valueTemplate } from '../xslt3/instructions/context.js';
import { patternsIn } from '../xslt3/instructions/patterns.js';
import type { XsltContext } from '../xslt3/link/model.js';
import type { Package } from '../xslt3/link/package.js';
import type { StyleElement } from '../xslt3/read/element.js';
import { isKind, ofKind, type SchemaElement } from './element.js';
import type { Expressions } from './expressions.js';
import type { Assertion, Attributes, Note, Part, Rule, RulePattern, RuleSet } from './model.js';
import type { ActivePattern, Outline } from './outline.js';

const LABELS = ['id', 'flag', 'role', 'severity', 'see', 'icon', 'fpi'];
const REFERENCES = [
  ['diagnostic', 'diagnostics'],
  ['property', 'properties'],
] as const;

const call = (local: string, ...values: Syntax[]): Syntax => ({
  kind: 'call',
  name: new QName('', local, FUNCTION_NAMESPACE),
  values,
  offset: 0,
});

const attributesOf = (element: SchemaElement, ...names: string[]): Attributes =>
  Object.fromEntries(names.map((name) => [name, element.get(name)]));

function languageOf({ tree, node }: SchemaElement): string | undefined {
  for (let element = node; element !== 0; element = tree.parent[element]) {
    for (let attribute = element + tree.size[element]; attribute > element; attribute--) {
      const { uri, local } = tree.name(attribute);
      if (local === 'lang' && uri === XML_NAMESPACE) return tree.value(attribute);
    }
  }
  return undefined;
}

/** Turns the active patterns into checked expressions. */
export class Lowering {
  constructor(
    private readonly outline: Outline,
    private readonly owner: Package,
    private readonly expressions: Expressions,
  ) {}

  ruleSet(): RuleSet {
    const { reader, phase, patterns } = this.outline;
    const { top, parts, namespaces } = reader;
    return {
      uri: top.moduleUri,
      attributes: { title: this.titleIn(parts), phase, schemaVersion: top.get('schemaVersion') },
      namespaces,
      patterns: patterns.map((pattern) => this.pattern(pattern)),
    };
  }

  private titleIn(parts: readonly StyleElement[]): string | undefined {
    const [title] = ofKind(parts, 'title');
    return title?.tree.stringValue(title.node).trim();
  }

  private contextAt(element: SchemaElement, focus: Focus): XsltContext {
    return this.owner.contextAt(element).withFocus(focus).bind('#current', focus.item);
  }

  private pattern(pattern: ActivePattern): RulePattern {
    const { element, parts, documents } = pattern;
    const rules = ofKind(parts, 'rule').filter((rule) => !rule.isAbstract);
    return {
      attributes: { ...attributesOf(element, 'id', 'role'), name: this.titleIn(parts) ?? element.get('name') },
      isGroup: element.kind === 'group',
      documents: documents && this.documents(documents),
      rules: rules.map((rule) => this.rule(rule, pattern)),
    };
  }

  /** Addresses are relative to the document that is checked, and lead only where that may read. */
  private documents(element: SchemaElement): string {
    const { expressions } = this;
    const focus = new Focus(one(NODE));
    const syntax = call('document', expressions.parse(element, 'documents'), { kind: 'context' });
    const value = expressions.check(this.contextAt(element, focus), 'documents', syntax);
    return expressions.units.values(focus, [value], element.node);
  }

  private rule(element: SchemaElement, pattern: ActivePattern): Rule {
    const { expressions } = this;
    element.required('context');
    const patterns = patternsIn(this.owner.contextAt(element), 'context');
    const parts = this.outline.partsOf(element, pattern);
    const parsed = new Map(ofKind(parts, 'assert', 'report').map((each) => [each, expressions.parse(each, 'test')]));
    expressions.paths.count([...parsed.values()]);
    const focus = new Focus(one(NODE));
    let context = this.contextAt(element, focus);
    // Variables are declared first, so that an assertion may use one that is written after it.
    for (const part of parts) if (part.is('variable')) context = expressions.declare(context, part);
    const tests = [...parsed].map(([each, syntax]) => ({
      test: located(each.node, truth(expressions.check(context.at(each), 'test', syntax))),
      firesOn: each.kind === 'report',
    }));
    const assertions = [...parsed.keys()].map((each) => this.assertion(each, element, context));
    const alternatives = patterns.map((each) => {
      const { type, condition } = each;
      const isPlain = condition instanceof Literal && condition.item === true && !('element' in type && type.element);
      return { type, unit: isPlain ? undefined : expressions.units.matcher(each, element.node) };
    });
    return {
      attributes: attributesOf(element, 'context', 'id', 'role', 'flag'),
      alternatives,
      units: expressions.units.tests(focus, tests),
      assertions,
      isPositional: focus.isPositional,
    };
  }

  private assertion(element: SchemaElement, rule: SchemaElement, context: XsltContext): Assertion {
    const { outline, expressions } = this;
    const values: Expression[] = [];
    const add = (value: Expression): number => values.push(value) - 1;
    const labels: Record<string, Part> = {};
    for (const name of LABELS) {
      const written = element.get(name);
      if (written !== undefined)
        labels[name] = /\{.*\}/.test(written) ? add(valueTemplate(context.at(element), written, name)) : written;
    }
    const notes = REFERENCES.flatMap(([kind, attribute]) =>
      element.tokens(attribute).flatMap((id): Note | [] => {
        const found = outline.find(kind, id);
        if (found === undefined) return [];
        const note = outline.reader.within(element, found);
        const attributes = { [kind]: id, ...attributesOf(note, 'role', 'scheme') };
        return { kind, attributes, language: languageOf(note), parts: this.message(note, context, add) };
      }),
    );
    const holder = [element, rule].find((each) => each.has('subject'));
    return {
      isReport: element.kind === 'report',
      test: element.required('test'),
      labels,
      language: languageOf(element),
      parts: this.message(element, context, add),
      notes,
      subject: holder && add(located(holder.node, expressions.check(context.at(holder), 'subject'))),
      unit: values.length > 0 ? expressions.units.values(context.focus as Focus, values, element.node) : undefined,
    };
  }

  private message(element: StyleElement, outer: XsltContext, add: (value: Expression) => number): Part[] {
    const { expressions } = this;
    let context = outer;
    return this.outline.reader.content(element).flatMap((child): Part | Part[] => {
      if (typeof child === 'string') return child;
      const inner = context.at(child);
      if (child.is('variable')) {
        context = expressions.declare(context, child);
        return [];
      }
      if (child.isXslt) return add(readInstructionAt(inner));
      if (!isKind(child, 'name', 'value-of')) return this.message(child, context, add);
      const attribute = child.kind === 'name' ? 'path' : 'select';
      const isOwnName = child.kind === 'name' && !child.has('path');
      const value = expressions.check(inner, attribute, isOwnName ? call('name') : undefined);
      return add(
        located(child.node, child.isCompatible ? stringify(first(value)) : joinedItems(value, text(' '), true)),
      );
    });
  }
}
