import type { Note, Operations, Reply } from '../../../browser/workbench/protocol.js';
import { assetUrl } from './urls.js';

/** How long a request that has been overtaken may go on, since a new worker starts cold. */
const GRACE_MILLISECONDS = 250;

type Script = 'worker.js' | 'worker3.js';

const scripts: Partial<Record<Script, Promise<string>>> = {};

/** A script is fetched once, so a worker that was stopped can be replaced with no server. */
function workerUrl(name: Script): Promise<string> {
  scripts[name] ??= fetch(assetUrl(name)).then(async (response) => {
    if (!response.ok) throw new Error(`the engine could not be loaded: ${response.status} ${response.statusText}`);
    return URL.createObjectURL(new Blob([await response.text()], { type: 'text/javascript' }));
  });
  return scripts[name].catch((error) => {
    scripts[name] = undefined;
    throw error;
  });
}

/** The engine in a worker. It does one thing at a time, and only the latest request gets an answer. */
export class Engine {
  private worker: Worker | undefined;
  private running: { done: Promise<unknown>; abandon(): void } | undefined;
  private latest = 0;
  /** The larger script, which has XSLT 3.0 too, is used from the first request that needs it. */
  private script: Script = 'worker.js';

  /** Gives undefined if the request was stopped or overtaken. */
  async ask<Name extends keyof Operations>(
    operation: Name,
    request: Parameters<Operations[Name]>[0],
    onNote?: (note: Note) => void,
  ): Promise<ReturnType<Operations[Name]> | undefined> {
    const serial = ++this.latest;
    const { script } = this;
    const url = await workerUrl(script);
    if (this.running !== undefined) {
      const grace = new Promise((resolve) => setTimeout(resolve, GRACE_MILLISECONDS));
      await Promise.race([this.running.done.catch(() => {}), grace]);
    }
    if (serial !== this.latest) return undefined;
    if (script !== this.script) return this.ask(operation, request, onNote);
    this.endWork();
    this.worker ??= new Worker(url);
    const { worker } = this;
    let abandon = (): void => {};
    const done = new Promise<ReturnType<Operations[Name]> | undefined>((resolve, reject) => {
      abandon = () => resolve(undefined);
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('note' in data) return onNote?.(data.note);
        this.running = undefined;
        if ('lacksXslt3' in data) {
          worker.terminate();
          [this.worker, this.script] = [undefined, 'worker3.js'];
        }
        if (serial !== this.latest) resolve(undefined);
        else
          resolve(
            'value' in data ? (data.value as ReturnType<Operations[Name]>) : this.ask(operation, request, onNote),
          );
      };
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(event.message || 'the engine could not be started'));
        this.endWork();
      };
    });
    this.running = { done, abandon };
    worker.postMessage([operation, request]);
    return done;
  }

  stop(): void {
    this.latest++;
    this.endWork();
  }

  private endWork(): void {
    if (this.running === undefined) return;
    this.worker?.terminate();
    this.running.abandon();
    this.worker = this.running = undefined;
  }
}
