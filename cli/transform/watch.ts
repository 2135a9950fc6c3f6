import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { now } from '#platform';
import { quietly } from '../../library/base/system-error.js';
import { fileStamp } from '../../library/files/files.js';
import { givenPath } from '../../library/files/uris.js';
import type { HostOptions } from '../../library/options/host-types.js';
import { reportError } from '../report/errors.js';
import { counted, printable } from '../report/places.js';
import { tell } from '../report/streams.js';
import type { Perform, Request } from './each.js';

const POLL_MILLISECONDS = 100;

function stampOf(path: string): string {
  return fileStamp(quietly(() => statSync(path, { throwIfNoEntry: false })));
}

/**
 * The files of a run, as they were when it read them. They are polled, which unlike the system's events works alike
 * for a missing file, an editor that saves by renaming, and a folder mounted in a container.
 */
class Watched {
  private readonly stamps = new Map<string, string>();

  get size(): number {
    return this.stamps.size;
  }

  read(paths: readonly string[]): void {
    for (const path of paths.map((each) => resolve(each))) {
      if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    }
  }

  /** The run's own writing is no reason to run again. */
  wrote(paths: readonly string[]): void {
    for (const path of paths.map((each) => resolve(each))) {
      this.stamps.delete(path);
      if (this.stamps.delete(dirname(path))) this.read([dirname(path)]);
    }
  }

  /** Waits for a change, and then until the files have stopped changing. */
  async changed(): Promise<void> {
    let pause = POLL_MILLISECONDS;
    for (let seenChange = false; ; ) {
      await sleep(pause);
      const start = now();
      const isChanging = this.refresh();
      if (seenChange && !isChanging) return;
      seenChange = isChanging;
      pause = Math.max(POLL_MILLISECONDS, 20 * (now() - start));
    }
  }

  private refresh(): boolean {
    let isChanged = false;
    for (const [path, earlier] of this.stamps) {
      const stamp = stampOf(path);
      if (stamp !== earlier) isChanged = true;
      this.stamps.set(path, stamp);
    }
    return isChanged;
  }
}

/** Never ends. A run that fails is reported, and leaves the last good result in place. */
export async function watch(perform: Perform, request: Request): Promise<number> {
  const observer = new Watched();
  const onLoad: HostOptions['onLoad'] = (load) => {
    request.options.onLoad?.(load);
    if (load.uri.startsWith('file:')) observer.read([givenPath(load.uri)]);
  };
  for (let { flags } = request; ; flags = { ...flags, 'skip-up-to-date': true }) {
    const start = now();
    const options = { ...request.options, onLoad };
    const exitCode = await perform({ ...request, flags, options, observer }).catch((error) => reportError(error));
    if (observer.size === 0) {
      if (exitCode === 0) tell('xsltkit: there is no local file to watch');
      return exitCode;
    }
    const state = exitCode === 0 ? `done in ${Math.round(now() - start)} ms` : 'failed';
    tell(printable(`xsltkit: ${state}; watching ${counted(observer.size, 'file')}`));
    await observer.changed();
  }
}
