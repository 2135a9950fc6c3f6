import { resolveName } from '../../core/values/qualified-names.js';
import { Effect } from '../../runtime/program.js';
import { expandedName } from '../../tree/names.js';
import type { StyleElement } from './element.js';
import { documentElements } from './instructions/document.js';
import type { Stylesheet } from './stylesheet.js';
import { Usage } from './usage.js';

/** A call of document(), unless for the stylesheet itself, and its argument if that is a literal. */
const CALL = /document\s*\((?!\s*(?:''|""))\s*(?:('[^']*'|"[^"]*")\s*\))?/g;

/** What each instruction may do to the rest of a run, itself or through the templates that it calls. */
export class Effects {
  /** How many times one run may call document() anew, as far as the text tells. */
  documentCalls = 0;
  /** Of functions, attribute sets and global variables, which any instruction may use. */
  private readonly anywhere = new Usage();
  private readonly anyRule = new Usage();
  private readonly targets = new Map<string, Usage>();
  private readonly writers = new Set(documentElements().map(([name]) => name));

  constructor({ templates, namedTemplates, functions, globals, attributeSets, eagerGlobals }: Stylesheet) {
    const bodies = new Map(templates.map((template) => [template, this.within(template.element, new Usage())]));
    for (const [{ mode }, body] of bodies) {
      if (mode !== undefined) for (const caller of [this.target('mode', mode), this.anyRule]) caller.calls(body);
    }
    for (const [name, template] of namedTemplates) this.target('name', name).calls(bodies.get(template) as Usage);
    const lazyGlobals = [...globals].flatMap(([name, global]) => (eagerGlobals.has(name) ? [] : global));
    const parts = [...attributeSets.values()].flatMap((set) => set.parts);
    for (const { element } of [...functions.values(), ...lazyGlobals, ...parts]) this.within(element, this.anywhere);
    for (const { element } of [...templates, ...functions.values(), ...parts]) this.countCalls(element, false);
    for (const { element } of globals.values()) this.countCalls(element, true);
  }

  /** The `Effect`s of an element, without those of its content. */
  of(element: StyleElement): number {
    return this.own(element) | this.flags(this.callee(element));
  }

  ofContent(element: StyleElement): number {
    return this.flags(this.within(element, new Usage()));
  }

  ofMode(mode: string): number {
    return this.flags(this.target('mode', mode));
  }

  private countCalls(element: StyleElement, runsOnce: boolean): void {
    for (const { local, uri } of element.attributeNames()) {
      const text = element.attribute(local, uri) ?? '';
      for (const { 1: literal, index } of text.matchAll(CALL)) {
        const isSingle = literal !== undefined || (runsOnce && !text.slice(0, index).includes('['));
        this.documentCalls += isSingle ? 1 : Number.POSITIVE_INFINITY;
      }
    }
    for (const child of element.children()) if (typeof child !== 'string') this.countCalls(child, false);
  }

  private flags(usage: Usage | undefined): number {
    const has = (effect: Effect): boolean => this.anywhere.has(effect) || usage?.has(effect) === true;
    return (has(Effect.Terminates) ? Effect.Terminates : 0) | (has(Effect.Writes) ? Effect.Writes : 0);
  }

  private own(element: StyleElement): number {
    if (element.is('message')) return (element.attribute('terminate') ?? 'no') === 'no' ? 0 : Effect.Terminates;
    return this.writers.has(expandedName(element.name.uri, element.name.local)) ? Effect.Writes : 0;
  }

  private callee(element: StyleElement): Usage | undefined {
    if (element.is('apply-imports')) return this.anyRule;
    const kind = element.is('call-template') ? 'name' : element.is('apply-templates') ? 'mode' : undefined;
    if (kind === undefined) return undefined;
    const written = element.attribute(kind);
    const name = written === undefined ? '' : resolveName(written, element.scope);
    return name === undefined ? this.anyRule : this.target(kind, name);
  }

  private target(kind: 'name' | 'mode', name: string): Usage {
    const usage = this.targets.get(`${kind} ${name}`) ?? new Usage();
    this.targets.set(`${kind} ${name}`, usage);
    return usage;
  }

  private within(element: StyleElement, usage: Usage): Usage {
    const callee = this.callee(element);
    usage.add(this.own(element));
    if (callee !== undefined) usage.calls(callee);
    for (const child of element.children()) if (typeof child !== 'string') this.within(child, usage);
    return usage;
  }
}
