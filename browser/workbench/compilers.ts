import { Kind, placeOf, Tree, XSLT_NAMESPACE, xmlSource } from '../../engine/documents.js';
import { type Environment, type Resource, XsltError } from '../../engine/host.js';
import { TracingProgram } from '../../engine/tracing/tracer.js';
import { checkStylesheet, GeneratedProgram, type Habits, readStylesheet } from '../../engine/xslt1.js';
import { resourceOf } from './inputs.js';
import type { TransformRequest } from './protocol.js';

/** A program, or the errors that keep a stylesheet from being one. */
type Compiled = GeneratedProgram | unknown[];

/** As in the command and the service. */
const OPTIONS = { lenient: true };

/** The version that a module declares, and where, if it is 2.0 or later. */
function laterVersionOf(module: Resource, environment: Environment<Habits>) {
  const tree = new Tree(undefined, environment.limits);
  let top = xmlSource(module, 'stylesheet').read(tree, { ...environment, report() {} });
  while (tree.kind(top) !== Kind.Element) top++;
  const wanted = tree.name(top).uri === XSLT_NAMESPACE ? '' : XSLT_NAMESPACE;
  for (let node = top + 1; node <= top + tree.size[top]; node++) {
    const { uri, local } = tree.name(node);
    if (uri === wanted && local === 'version' && Number(tree.value(node)) >= 2) {
      return { version: tree.value(node).trim(), place: placeOf(tree, top) };
    }
  }
  return undefined;
}

/** It warns of each module that declares a later version. */
function compileXslt1(main: Resource, traces: boolean, given: Environment<Habits>): Compiled {
  const noted = (module: Resource): Resource => {
    const later = laterVersionOf(module, given);
    if (later) given.report({ kind: 'warning', text: `this XSLT ${later.version} module runs as 1.0`, ...later.place });
    return module;
  };
  const load: typeof given.loader.load = (reference) => {
    const resource = given.loader.load(reference);
    return reference.purpose === 'stylesheet' ? noted(resource) : resource;
  };
  const environment = { ...given, loader: { load } };
  const source = xmlSource(noted(main), 'stylesheet');
  try {
    return traces
      ? TracingProgram.read(source, environment, OPTIONS)
      : new GeneratedProgram(readStylesheet(source, environment, OPTIONS));
  } catch (error) {
    const all = checkStylesheet(source, { ...given, report() {} }, {});
    return all.length > 0 ? all : [error];
  }
}

/** The main module's version chooses the compiler. The processors that `compat` imitates know only 1.0. */
export function compile({ stylesheet, traces, compat }: TransformRequest, environment: Environment<Habits>): Compiled {
  const main = resourceOf(stylesheet);
  const later = compat === undefined ? laterVersionOf(main, environment) : undefined;
  if (later === undefined) return compileXslt1(main, traces, environment);
  const message = `this stylesheet is XSLT ${later.version}, and the page runs only XSLT 1.0`;
  const hint = 'run it with the xsltkit command or on a service, or write version="1.0" if it needs nothing later';
  return [new XsltError('STYLESHEET_INVALID', message, { ...later.place, hint })];
}
