import type { Program } from '../../core/machine/program.js';
import { isAtomic } from '../../xdm/items.js';
import { itemsOf } from '../../xdm/sequences.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { accumulatorsIn } from '../instructions/merge.js';
import { modeNamed } from '../instructions/templates.js';
import { contextItemOf, declare } from '../link/declare.js';
import { AttributeSet, GlobalVariable, StylesheetFunction, Template } from '../link/model.js';
import { linkOutputs } from '../link/output.js';
import { Package } from '../link/package.js';
import { linkAliases, linkDecimalFormats, linkModes } from '../link/settings.js';
import type { Stylesheet } from '../link/stylesheet.js';
import { packageFor, usePackage } from '../link/use-package.js';
import { parseVersion } from '../link/versions.js';
import { expose } from '../link/visibility.js';
import { ModuleReader } from '../read/modules.js';
import { checkAttributeSet, checkCircularSets, checkFunction, checkGlobal, checkTemplate } from './bodies.js';
import { checkAccumulator, checkKey, declareIndexes } from './indexes.js';
import { enterRules, rankRules } from './rules.js';
import { StaticScope } from './statics.js';

function checkGlobalContext(owner: Package): void {
  const elements = owner.declared('global-context-item');
  const meanings = elements.map((element) => JSON.stringify(contextItemOf(element)));
  for (const [index, element] of elements.entries()) {
    const isRepeated = elements.slice(0, index).some(({ parent }) => parent === element.parent);
    if (isRepeated || meanings[index] !== meanings[0])
      element.fail('XTSE3087', 'there is another xsl:global-context-item');
    if (owner.depth > 0 && element.word('use') === 'required')
      element.fail('XTTE0590', 'a library package has no global context item');
  }
}

/** Reads a package and those that it uses, and links their names. `users` are the packages that use it. */
function link(
  source: DocumentSource,
  stylesheet: Stylesheet,
  program: Program,
  users: readonly DocumentSource[],
): Package {
  const owner = new Package(stylesheet, users.length);
  const statics = new StaticScope(owner, program);
  const reader = new ModuleReader(stylesheet.documents, statics);
  const top = reader.readLevel(source, '', users.length === 0 ? stylesheet.options.embedding?.read : undefined);
  owner.top = top;
  if (top.is('package') && parseVersion(top.get('package-version') ?? '1') === undefined)
    top.fail('XTSE0020', `"${top.get('package-version')}" is not a version`, 'package-version');
  const annotations = new Set(reader.outermost.map((element) => element.word('input-type-annotations')));
  if (annotations.has('strip') && annotations.has('preserve'))
    top.fail('XTSE0265', 'the modules disagree on input-type-annotations');
  declare(owner, reader.declarations);
  for (const [name, { element, value }] of statics.values) {
    const [global, items] = [owner.find('variable', name), itemsOf(value)];
    if (global?.element === element && items.length === 1 && isAtomic(items[0])) global.staticValue = items[0];
  }
  for (const step of [linkModes, linkDecimalFormats, linkAliases, linkOutputs, declareIndexes, checkGlobalContext])
    stylesheet.attempt(() => step(owner));
  for (const element of owner.declared('use-package')) {
    const found = packageFor(element, owner);
    if (found === source || users.includes(found))
      element.fail('XTSE3005', 'a package cannot use itself, directly or through others');
    owner.used.set(element, link(found, stylesheet, program, [...users, source]));
    usePackage(element, owner, owner.used.get(element) as Package);
  }
  // With declared-modes="no", a mode that only a rule names can be exposed.
  if (owner.declared('expose').length > 0 && top.flag('declared-modes') === false) {
    for (const { element } of owner.templates)
      for (const token of element.tokens('mode'))
        if (token[0] !== '#') owner.mode(element.resolve(token, 'mode').expanded, element);
  }
  expose(owner);
  return owner;
}

/** Notes each static error in `stylesheet.errors`, or throws one that stops the reading. */
export function analyse(source: DocumentSource, stylesheet: Stylesheet, program: Program): void {
  const main = link(source, stylesheet, program, []);
  const { packages, components } = stylesheet;
  const abstract = [...main.entries.values()].find(({ visibility }) => visibility === 'abstract')?.component;
  abstract?.element.fail(
    'XTSE3080',
    `the ${abstract.kind} ${abstract.element.word('name')} is abstract, so this package cannot run`,
  );
  const forAllModes = packages.map((owner) =>
    owner.templates.flatMap((template) => stylesheet.attempt(() => enterRules(template)) ?? []),
  );
  for (const component of components) {
    stylesheet.attempt(() => {
      if (component instanceof Template) checkTemplate(component);
      else if (component instanceof StylesheetFunction) checkFunction(component);
      else if (component instanceof GlobalVariable) checkGlobal(component);
      else if (component instanceof AttributeSet) {
        checkAttributeSet(component);
        checkCircularSets(component);
      }
    });
  }
  for (const owner of packages) {
    for (const name of owner.keys.keys()) stylesheet.attempt(() => checkKey(owner, name));
    for (const accumulator of owner.accumulators.values())
      stylesheet.attempt(() => checkAccumulator(owner, accumulator));
    for (const element of owner.declared('mode')) stylesheet.attempt(() => accumulatorsIn(owner.contextAt(element)));
    if (owner.top.defaultMode !== '') stylesheet.attempt(() => modeNamed(owner.contextAt(owner.top), '#default'));
    owner.mode('', owner.top);
  }
  stylesheet.isChecked = stylesheet.errors.length === 0;
  stylesheet.usesSize = components.some(
    (each) => each instanceof Template && (each.name !== '' || stylesheet.skipsRules) && each.frame?.focus.size.uses,
  );
  for (const owner of packages) {
    for (const mode of owner.all('mode'))
      if (mode.owner === owner) for (const rule of forAllModes[owner.index]) mode.rules.push({ ...rule });
  }
  for (const owner of packages) for (const mode of owner.all('mode')) if (mode.owner === owner) rankRules(mode);
}
