import { raise } from '../../xdm/errors.js';
import { type Atomic, anyUri, type Item, type Sequence } from '../../xdm/items.js';

export interface Group {
  readonly items: Item[];
  readonly key: Sequence | undefined;
}

/** Names and values by turns. */
export type ParameterList = readonly Sequence[];

/** The value of a parameter in a list. */
export function passed(parameters: ParameterList | undefined, name: string): Sequence | undefined {
  if (parameters === undefined) return undefined;
  for (let index = 0; index < parameters.length; index += 2)
    if (parameters[index] === name) return parameters[index + 1];
  return undefined;
}

/** What templates pass on to one another without naming it (XSLT 3.0, section 5.3.4). It never changes. */
export class Dynamic {
  private knownTemporary: Dynamic | undefined = undefined;

  constructor(
    /** Where the current result goes; '' if that has no URI. Undefined in temporary output state. */
    readonly outputUri: string | undefined,
    private readonly tunnel: ParameterList | undefined = undefined,
    private readonly group: Group | undefined = undefined,
    /** What regex-group() gives. */
    readonly captures: readonly string[] | undefined = undefined,
  ) {}

  get temporary(): Dynamic {
    if (this.outputUri === undefined) return this;
    this.knownTemporary ??= this.withOutput(undefined);
    return this.knownTemporary;
  }

  withOutput(uri: string | undefined): Dynamic {
    return new Dynamic(uri, this.tunnel, this.group, this.captures);
  }

  withTunnel(added: ParameterList): Dynamic {
    const { tunnel = [] } = this;
    const all = added.slice();
    for (let index = 0; index < tunnel.length; index += 2) {
      if (passed(added, tunnel[index] as string) === undefined) all.push(tunnel[index], tunnel[index + 1]);
    }
    return new Dynamic(this.outputUri, all, this.group, this.captures);
  }

  withGroup(group: Group): Dynamic {
    return new Dynamic(this.outputUri, this.tunnel, group, this.captures);
  }

  withCaptures(captures: readonly string[] | undefined): Dynamic {
    return new Dynamic(this.outputUri, this.tunnel, this.group, captures);
  }

  tunnelled(name: string): Sequence | undefined {
    return passed(this.tunnel, name);
  }

  currentGroup(): Sequence {
    return this.group?.items ?? raise('XTDE1061', 'there is no current group here');
  }

  currentKey(): Sequence {
    return this.group?.key ?? raise('XTDE1071', 'there is no current grouping key here');
  }

  currentOutputUri(): Atomic | undefined {
    return this.outputUri ? anyUri(this.outputUri) : undefined;
  }
}

/** That of a function, a global variable or a pattern. */
export const DETACHED: Dynamic = new Dynamic(undefined);
