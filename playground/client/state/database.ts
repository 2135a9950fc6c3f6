/** The workspaces of this browser, in IndexedDB. docs/contributing/storage.md describes the stores. */
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB, unwrap } from 'idb';
import type { Workspace } from '../../workspace/workspace.js';

/** Who made a change: a random number for each time that a tab opens a workspace, and a count of its changes. */
interface Stamp {
  readonly writer: number;
  readonly serial: number;
}

/** A change to save. `earlier` is the entry that it was made from, if there was one. */
export interface Saving extends Stamp {
  readonly workspace: Workspace;
  readonly earlier: Entry | undefined;
}

/** What a list shows of a workspace. */
export interface Entry extends Partial<Stamp> {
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
  pending: { key: number; value: Saving };
  carried: { key: string; value: number };
}

const STORES = ['entries', 'workspaces', 'carried'] as const;
type Writing = IDBPTransaction<Schema, typeof STORES, 'readwrite'>;

let opening: Promise<IDBPDatabase<Schema>> | undefined;
let connection: IDBPDatabase<Schema> | undefined;

/** A connection that failed or was closed is made again for the next use. */
async function database(): Promise<IDBPDatabase<Schema>> {
  const forget = (): void => {
    opening = connection = undefined;
  };
  opening ??= openDB<Schema>('xsltkit', 1, {
    upgrade(made) {
      made.createObjectStore('entries', { keyPath: 'id', autoIncrement: true });
      made.createObjectStore('workspaces');
      made.createObjectStore('pending', { keyPath: 'writer' });
      made.createObjectStore('carried');
    },
    blocking: () => void opening?.then((open) => open.close()).finally(forget),
    terminated: forget,
  });
  opening.catch(forget);
  connection = await opening;
  return connection;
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

async function put(
  writing: Writing,
  workspace: Workspace,
  made: Partial<Stamp> & { time: number },
  earlier?: Entry,
): Promise<Entry> {
  const entries = writing.objectStore('entries');
  const others = (await entries.getAll()).filter(({ id }) => id !== earlier?.id);
  let { name } = workspace;
  for (let number = 2; others.some((other) => other.name === name); number++) {
    name = `${workspace.name.replace(/ \(\d+\)$/, '')} (${number})`;
  }
  const entry = {
    ...earlier,
    ...made,
    revision: (earlier?.revision ?? 0) + 1,
    name,
    fileCount: workspace.files.length,
  };
  const id = await entries.put(entry as Entry);
  await writing.objectStore('workspaces').put({ ...workspace, name }, id);
  return { ...entry, id };
}

/**
 * Writes over `earlier`, unless another tab has saved that since: then, and without `earlier`, it makes a new entry.
 * If another workspace has the name, the entry has a numbered one.
 */
export async function save({ workspace, earlier, writer, serial }: Saving): Promise<Entry> {
  const entry = await change(async (writing) => {
    const all = await writing.objectStore('entries').getAll();
    const own = all.find((each) => each.writer === writer);
    if (own !== undefined && Number(own.serial) >= serial) return own;
    const isOvertaken = all.some(({ id, revision }) => id === earlier?.id && revision !== earlier.revision);
    return put(writing, workspace, { writer, serial, time: Date.now() }, own ?? (isOvertaken ? undefined : earlier));
  });
  const { store } = (await database()).transaction('pending', 'readwrite');
  if (Number((await store.get(writer))?.serial) <= serial) await store.delete(writer);
  return entry;
}

/** A page that is closing cannot wait to read an entry, so it leaves its change in one step, for the next page to save. */
export function leavePending(saving: Saving): void {
  const transaction = connection && unwrap(connection).transaction('pending', 'readwrite');
  transaction?.objectStore('pending').put(saving);
  transaction?.commit();
}

/** A change that cannot be saved now stays pending. */
export async function savePending(): Promise<void> {
  for (const saving of await (await database()).getAll('pending')) await save(saving).catch(() => {});
}

/** Stores a workspace only the first time that it comes with this key, even if it has been deleted since. */
export function saveOnce(key: string, workspace: Workspace, time: number): Promise<number> {
  return change(async (writing) => {
    const carried = writing.objectStore('carried');
    const known = await carried.get(key);
    if (known !== undefined) return known;
    const { id } = await put(writing, workspace, { time });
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
