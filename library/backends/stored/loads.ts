import { type Message, XsltError } from '../../../engine/base/errors.js';
import type { Load, Reference, Resource } from '../../../engine/base/resource.js';
import type { CompileEnvironment } from '../../../engine/compiler/xslt/habits.js';

/** An environment that notes what is loaded and reported through it. */
export function recording(environment: CompileEnvironment, loads: Load[], warnings: Message[]): CompileEnvironment {
  const { limits, habits, parse } = environment;
  const load = (reference: Reference): Resource => {
    let resource: Resource | undefined;
    try {
      resource = environment.loader.load(reference);
      return resource;
    } finally {
      loads.push({ reference, resource });
    }
  };
  const report = (message: Message): void => {
    warnings.push(message);
    environment.report(message);
  };
  return { limits, habits, parse, loader: { load }, report };
}

/** An environment in which the same stylesheet is read again: it makes the same loads, in the same order. */
export function replaying({ limits, habits, parse }: CompileEnvironment, loads: readonly Load[]): CompileEnvironment {
  let next = 0;
  const load = ({ href }: Reference): Resource => {
    const resource = loads[next++]?.resource;
    if (resource === undefined) throw new XsltError('NOT_FOUND', `cannot read ${href}`);
    return resource;
  };
  return { limits, habits, parse, loader: { load }, report() {} };
}
