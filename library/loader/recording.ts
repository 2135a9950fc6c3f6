import {
  type Limits,
  type Load,
  type Message,
  ownCopy,
  type ParseSettings,
  type Reference,
  type Resource,
  type ResourceLoader,
  XsltError,
} from '../../engine/host.js';
import type { CompileEnvironment, XsltHabits } from '../../engine/xslt1.js';
import { UPLOAD_ROOT } from '../files/uris.js';

/**
 * The environment of one compilation. It notes what is loaded, to tell later whether the result still holds, and
 * holds back the warnings. A compiled stylesheet may keep it, so it lets go of the call on `close`.
 */
export class Recording implements CompileEnvironment {
  readonly limits: Limits;
  readonly habits: XsltHabits;
  readonly parse: ParseSettings;
  readonly loader: ResourceLoader = { load: (reference) => this.load(reference) };
  readonly loads: Load[] = [];
  readonly warnings: Message[] = [];
  private outer: ResourceLoader | undefined;

  constructor({ limits, habits, parse, loader }: CompileEnvironment) {
    this.limits = limits;
    this.habits = habits;
    this.parse = parse;
    this.outer = loader;
  }

  readonly report = (message: Message): void => {
    if (this.outer !== undefined) this.warnings.push(message);
  };

  get bytes(): number {
    return this.loads.reduce((sum, { resource }) => sum + (resource?.bytes.length ?? 0), 0);
  }

  close(): void {
    this.outer = undefined;
  }

  private load(reference: Reference): Resource {
    if (this.outer === undefined) throw new XsltError('INTERNAL', 'a module was asked for after compiling had ended');
    let resource: Resource | undefined;
    try {
      resource = this.outer.load(reference);
      if (resource.uri.startsWith(UPLOAD_ROOT)) resource = ownCopy(resource);
      return resource;
    } finally {
      this.loads.push({ reference, resource });
    }
  }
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
