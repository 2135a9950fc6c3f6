/** The workspaces of this browser, in IndexedDB. docs/tracing.md describes the stores. */
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';
import type { Workspace } from '../../workspace/workspace.js';

/** What a list shows of a workspace. */
export interface Entry {
  readonly id: number;
  /** It rises with each save. */
  readonly revision: number;
  readonly time: number;
  readonly name: string;
  readonly fileCount: number;
}

interface Schema extends DBSchema {
  entries: { key: number; value: Entry };
  workspaces: { key: number; value: Workspace };
  carried: { key: string; value: number };
}

const STORES = ['entries', 'workspaces', 'carried'] as const;
type Writing = IDBPTransaction<Schema, typeof STORES, 'readwrite'>;

let opening: Promise<IDBPDatabase<Schema>> | undefined;

/** A connection that failed or was closed is made again for the next use. */
async function database(): Promise<IDBPDatabase<Schema>> {
  const forget = (): void => {
    opening = undefined;
  };
  opening ??= openDB<Schema>('xsltkit', 1, {
    upgrade(made) {
      made.createObjectStore('entries', { keyPath: 'id', autoIncrement: true });
      made.createObjectStore('workspaces');
      made.createObjectStore('carried');
    },
    blocking: () => void opening?.then((open) => open.close()).finally(forget),
    terminated: forget,
  });
  opening.catch(forget);
  return opening;
}

/** All or nothing. It returns only when the browser has kept the changes. */
async function change<T>(action: (writing: Writing) => Promise<T>): Promise<T> {
  const writing = (await database()).transaction(STORES, 'readwrite');
  const acting = action(writing).catch((error) => {
    // A request that fails has ended the transaction already, but one that is refused at once has not.
    if (error.name !== 'AbortError' && writing.error === null) writing.abort();
    throw error;
  });
  return (await Promise.all([acting, writing.done]))[0];
}

async function put(writing: Writing, workspace: Workspace, time: number, earlier?: Entry): Promise<Entry> {
  const entries = writing.objectStore('entries');
  const others = (await entries.getAll()).filter(({ id }) => id !== earlier?.id);
  let { name } = workspace;
  for (let number = 2; others.some((other) => other.name === name); number++) {
    name = `${workspace.name.replace(/ \(\d+\)$/, '')} (${number})`;
  }
  const entry = { ...earlier, revision: (earlier?.revision ?? 0) + 1, time, name, fileCount: workspace.files.length };
  const id = await entries.put(entry as Entry);
  await writing.objectStore('workspaces').put({ ...workspace, name }, id);
  return { ...entry, id };
}

/**
 * Writes over `earlier`, unless another tab has saved that since: then, and without `earlier`, it makes a new entry.
 * If another workspace has the name, the entry has a numbered one.
 */
export function save(workspace: Workspace, earlier: Entry | undefined): Promise<Entry> {
  return change(async (writing) => {
    const present = earlier && (await writing.objectStore('entries').get(earlier.id));
    const isOvertaken = present !== undefined && present.revision !== earlier?.revision;
    return put(writing, workspace, Date.now(), isOvertaken ? undefined : earlier);
  });
}

/** Stores a workspace only the first time that it comes with this key, even if it has been deleted since. */
export function saveOnce(key: string, workspace: Workspace, time: number): Promise<number> {
  return change(async (writing) => {
    const carried = writing.objectStore('carried');
    const known = await carried.get(key);
    if (known !== undefined) return known;
    const { id } = await put(writing, workspace, time);
    await carried.put(id, key);
    return id;
  });
}

export async function remove(id: number): Promise<void> {
  await change((writing) =>
    Promise.all([writing.objectStore('entries').delete(id), writing.objectStore('workspaces').delete(id)]),
  );
}

/** The latest first. */
export async function list(): Promise<Entry[]> {
  return (await (await database()).getAll('entries')).sort((left, right) => right.time - left.time);
}

/** The workspace is as it was stored, in whichever version. */
export async function load(id: number): Promise<{ entry: Entry; stored: unknown } | undefined> {
  const reading = (await database()).transaction(['entries', 'workspaces']);
  const [entry, stored] = await Promise.all([
    reading.objectStore('entries').get(id),
    reading.objectStore('workspaces').get(id),
  ]);
  return entry && { entry, stored };
}
