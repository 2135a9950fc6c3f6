import { XsltError } from '../../base/errors.js';
import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import type { Start } from '../../core/machine/job.js';
import { startOf } from '../../core/run/start.js';
import { raise } from '../../xdm/errors.js';
import { one } from '../../xdm/sequence-type.js';
import { Emitter } from '../../xpath3/expressions/emitter.js';
import { contextItemOf } from '../link/declare.js';
import type { Component, Mode } from '../link/model.js';
import type { Package } from '../link/package.js';
import type { Invocation } from '../runtime/transform.js';

/** In an xsl:package, only what is public can start a run. */
function isOffered({ top, entries }: Package, { kind, name }: Component): boolean {
  return !top.is('package') || ['public', 'final'].includes(entries.get(`${kind} ${name}`)?.visibility ?? '');
}

function chosen(main: Package, asked: Start | undefined, kind: Invocation['kind'] | undefined): Start {
  const mayBeTemplate = kind === undefined || kind === 'template';
  const templates = new Set(
    main.all('template').flatMap((template) => (mayBeTemplate && isOffered(main, template) ? template.name : [])),
  );
  const usual = main.mode(main.top.defaultMode, main.top);
  try {
    const mode = asked?.mode === '#default' || asked?.mode === '#unnamed' ? undefined : asked?.mode;
    return startOf(
      { ...asked, mode, hasNoSource: mayBeTemplate && asked?.hasNoSource },
      { templates, hasRules: usual.isDeclared || usual.rules.length > 0, scope: main.top.scope },
    );
  } catch (error) {
    if (error instanceof XsltError) error.standardCode = asked?.mode === undefined ? 'XTDE0040' : 'XTDE0044';
    throw error;
  }
}

function initialMode(main: Package, name: string | undefined, asked: string | undefined): Mode {
  if (name === undefined) return main.mode(asked === '#unnamed' ? '' : main.top.defaultMode, main.top);
  const mode = main.find('mode', name);
  const isPrivate =
    mode !== undefined &&
    (mode.settings.get('visibility') === 'private' || (mode.isDeclared && !isOffered(main, mode)));
  const isUsed = mode?.isDeclared || mode?.rules.some(({ template }) => template.element.word('mode') !== '#all');
  if (mode !== undefined && (name === main.top.defaultMode || (isUsed && !isPrivate))) return mode;
  raise('XTDE0045', `there is no ${isPrivate ? 'public ' : ''}mode "${asked}" to start in`);
}

function emitChecks(e: Emitter, main: Package, hasSource: boolean): void {
  for (const { element, name } of main.all('variable')) {
    if (!element.is('param') || !element.flag('required')) continue;
    const missing = e.call('raise', 'XTDE0050', `the parameter $${element.word('name')} is required, and has no value`);
    e.emit(js`if(!machine.job.parameters.has(${name})){at=${element.node};${missing};}`);
  }
  const [declaration] = main.declared('global-context-item');
  const { use, type } = declaration === undefined ? { use: 'optional', type: undefined } : contextItemOf(declaration);
  if (use === 'required' && !hasSource) declaration.fail('XTDE3086', 'the stylesheet needs a source');
  if (type === undefined || !hasSource) return;
  const requirement = { type: one(type), what: 'the source', code: 'XTTE0590', isStrict: true };
  e.emit(js`at=${declaration.node};${e.shared('Coercion', MACHINE, e.data(requirement))}.item(machine.sourceRoot);`);
}

/** Runs the job, and gives the format of its result. For transform(), it takes an `Invocation` of a given `kind`. */
export function startUnit(main: Package, asked: Start | undefined, kind?: Invocation['kind']): Code {
  const { template: templateName, mode: modeName } = chosen(main, asked, kind);
  const template = templateName === undefined ? undefined : main.find('template', templateName);
  const mode = initialMode(main, modeName, asked?.mode);
  const e = new Emitter(0);
  const focus = asked?.hasNoSource ? js`undefined,0,0` : js`machine.sourceRoot,1,1`;
  const table = e.unit.link(['mode', mode.index]);
  const parameters = js`given?.parameters`;
  const run = e.nested([js`out`, js`dynamic`], () => {
    emitChecks(e, main, !asked?.hasNoSource);
    e.blame();
    if (kind === 'function') return js`out.sequence(given.call())`;
    if (kind !== undefined) e.emit(js`dynamic=dynamic.withTunnel(given.tunnel);`);
    if (template !== undefined) {
      const values = template.positional.map(({ name }) => e.call('passed', parameters, name));
      return js`${e.unit.link(['template', false, template.index])}(${[js`out,1,${focus},dynamic,${table},undefined`, ...values]})`;
    }
    const accumulators: string[] = JSON.parse(mode.settings.get('use-accumulators') ?? '[]');
    if (main.accumulators.size > 0 && accumulators[0] !== '#all' && !asked?.hasNoSource)
      e.emit(js`${e.call('restrictAccumulators', MACHINE, js`machine.sourceRoot`, e.data(accumulators))};`);
    return e.call('applyToEach', table, js`out`, js`given?.items??[machine.sourceRoot]`, js`dynamic`, parameters);
  });
  const output = { ...main.outputs.get(''), isBackwardsCompatible: main.top.isCompatible || undefined };
  return e.unit.finish(js`function(given){return ${e.call('writePrincipal', MACHINE, e.data(output), run)};}`);
}
