import type { Environment } from '../../environment.js';
import { type Message, XsltError } from '../../errors.js';
import { isSameResource, loadOrNothing, type Reference, type Resource } from '../../resources/resource.js';
import type { Load } from './entry.js';

/** An environment that notes what is loaded and reported through it. */
export function recording(environment: Environment, loads: Load[], warnings: Message[]): Environment {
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

/** Whether each reference still gives what it gave, under the access rules of this environment. */
export function areUnchanged(loads: readonly Load[], { loader }: Environment): boolean {
  return loads.every(({ reference, resource }) => isSameResource(resource, loadOrNothing(loader, reference)));
}

/** An environment in which the same stylesheet is read again: it makes the same loads, in the same order. */
export function replaying({ limits, habits, parse }: Environment, loads: readonly Load[]): Environment {
  let next = 0;
  const load = ({ href }: Reference): Resource => {
    const resource = loads[next++]?.resource;
    if (resource === undefined) throw new XsltError('NOT_FOUND', `cannot read ${href}`);
    return resource;
  };
  return { limits, habits, parse, loader: { load }, report() {} };
}
