import { XsltError } from '../../base/errors.js';
import { Suggestions } from '../../base/likeness.js';
import type { SpaceRule } from '../../core/machine/space-rules.js';
import type { Xslt1Manifest } from '../../runtime/program.js';
import { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { checkAttributeSets } from './declarations/attribute-set.js';
import { declare } from './declarations/table.js';
import type { StyleElement } from './element.js';
import { startReading } from './expressions.js';
import type { CompileEnvironment } from './habits.js';
import { isInstruction } from './instructions/table.js';
import { ModuleReader } from './modules.js';
import type { CompileOptions } from './options.js';
import { Problems } from './problems.js';
import { Stylesheet } from './stylesheet.js';

/** A stylesheet that has been read and checked. No code has been generated yet. */
export interface Analysis {
  readonly stylesheet: Stylesheet;
  readonly manifest: Xslt1Manifest;
  readonly tree: Tree;
  readonly modules: ReadonlyMap<string, DocumentSource>;
}

function manifestOf(stylesheet: Stylesheet, top: StyleElement): Xslt1Manifest {
  const { node, moduleUri, baseUri, scope } = top;
  const specificity = ({ uri, local }: SpaceRule): number => Number(uri !== undefined) + Number(local !== undefined);
  const parameters = [...stylesheet.globals].filter(([, { element }]) => element.is('param'));
  return {
    output: stylesheet.output,
    parameters: parameters.map(([name, { element }]) => ({ name, select: element.attribute('select') })),
    spaceRules: stylesheet.spaceRules
      .toReversed()
      .sort((left, right) => right.precedence - left.precedence || specificity(right) - specificity(left)),
    decimalFormats: [...stylesheet.decimalFormats],
    site: { node, moduleUri, baseUri, forwards: false, bindings: scope.bindings, variables: [] },
    elementTests: [...stylesheet.elementTests],
  };
}

function analyze(
  main: DocumentSource,
  environment: CompileEnvironment,
  settings: CompileOptions,
  problems: Problems,
): Analysis {
  const tree = new Tree(undefined, environment.limits);
  const modules = new ModuleReader(tree, environment, problems);
  const top = modules.readLevel(main);
  const stylesheet = new Stylesheet(environment.habits, environment.limits, settings, isInstruction);
  stylesheet.highest = top.level.precedence;
  const reading = startReading(stylesheet, problems);
  const rests = modules.declarations.map((element) => declare(element, reading));
  for (const readRest of rests) readRest?.();
  checkAttributeSets(reading);
  stylesheet.assignTypes();
  // A template is read again when it is first called, and the faults in it are the ones that a run may meet.
  stylesheet.suggestions = new Suggestions();
  if (problems.errors.length === 0) environment.habits.mistakes?.inStylesheet(stylesheet, environment);
  return { stylesheet, manifest: manifestOf(stylesheet, top), tree, modules: modules.sources };
}

/** Throws the first static error that is not tolerated. */
export function readStylesheet(
  main: DocumentSource,
  environment: CompileEnvironment,
  settings: CompileOptions,
): Analysis {
  const problems = new Problems(environment, settings.lenient);
  const analysis = analyze(main, environment, settings, problems);
  problems.close();
  return analysis;
}

/** Every static error, whatever `settings.lenient` says, in the order of their places within each module. */
export function checkStylesheet(
  main: DocumentSource,
  environment: CompileEnvironment,
  settings: CompileOptions,
): XsltError[] {
  const problems = new Problems(environment, false);
  try {
    analyze(main, environment, settings, problems);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    problems.errors.push(error);
  }
  const errors = [...new Set(problems.errors)];
  const files = [...new Set(errors.map(({ uri }) => uri))];
  return errors.sort(
    (left, right) => files.indexOf(left.uri) - files.indexOf(right.uri) || (left.line ?? 0) - (right.line ?? 0),
  );
}
