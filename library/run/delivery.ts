import { pathToFileURL } from 'node:url';
import { EMPTY_LIST } from '../../engine/host.js';
import type { Job, SecondaryResult } from '../../engine/run.js';
import { commitTogether } from '../files/atomic-file.js';
import type { SecondaryOutput } from '../options/host-types.js';
import type { Call } from '../sources/call.js';
import { type SecondaryBase, SecondaryResults } from './secondary.js';
import { FileTarget, type Target } from './targets.js';

/** Where the results of one run go. No file is replaced before `commit`. */
export class Delivery {
  private secondaries: SecondaryResults | undefined = undefined;
  private hasBegun = false;

  constructor(
    private readonly call: Call,
    readonly target: Target,
    /** By default, secondary results go beside the output file. */
    private readonly base?: SecondaryBase,
  ) {}

  get secondary(): readonly SecondaryOutput[] {
    return this.secondaries?.outputs ?? EMPTY_LIST;
  }

  /** The base output URI, if the caller gave a path. */
  get uri(): string | undefined {
    const base = this.secondaryBase;
    return base === 'collect' || base.path === undefined ? undefined : pathToFileURL(base.path).href;
  }

  private get secondaryBase(): SecondaryBase {
    return this.base ?? { path: this.target instanceof FileTarget ? this.target.path : undefined };
  }

  /** Call it before each attempt. It drops what the last one wrote. */
  begin(): void {
    if (this.hasBegun) {
      this.secondaries?.abort();
      this.secondaries = undefined;
      this.target.restart();
    }
    this.hasBegun = true;
  }

  openSecondary(...request: Parameters<Job['openSecondary']>): SecondaryResult {
    this.secondaries ??= new SecondaryResults(this.call, this.secondaryBase);
    return this.secondaries.open(...request);
  }

  /** Returns the principal result's bytes, if they went nowhere else. */
  commit(): Uint8Array {
    const { target, secondaries, call } = this;
    const bytes = target.finish();
    const files = secondaries?.files ?? [];
    if (target instanceof FileTarget) {
      const isTaken = secondaries?.fileAt(target.file.target) !== undefined;
      if (target.byteCount > 0 || (call.habits.writesEmptyFile && !isTaken)) files.push(target.file);
      if (target.byteCount > 0 && isTaken) {
        const text = `the result replaces a secondary result at ${target.path}`;
        call.report({ kind: 'warning', text, cause: { code: 'WRITE_FAILED' } });
      }
    }
    if (files.length > 0) commitTogether(files);
    return bytes;
  }

  abort(): void {
    this.secondaries?.abort();
    if (this.target instanceof FileTarget) this.target.file.abort();
  }
}
