/** Reads a workspace from a link, a saved folder or the browser's storage, in any version of its format. */
import { baseOf, freeName, safeName } from './names.js';
import { completed, type PaneId, paneOf, type Workspace, type WorkspaceFile } from './workspace.js';

type Given = Readonly<Record<string, unknown>>;

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
const namesOf = (value: unknown): string[] => (Array.isArray(value) ? value.map(textOf).map(safeName) : []);

function listOf(files: unknown): Given[] {
  if (!Array.isArray(files) || files.some((file) => typeof file?.name !== 'string')) {
    throw new Error('its files are damaged');
  }
  return files;
}

/** Version 1 has a list of files for each pane, and the first of each is the main one. */
function fromVersion1(given: Given): Given {
  const filesOf = (list: unknown, pane: PaneId): Given[] => listOf(list).map((file) => ({ ...file, pane }));
  const [sources, stylesheets] = [filesOf(given.sources, 'source'), filesOf(given.stylesheets, 'stylesheet')];
  const main = stylesheets[0]?.name;
  const name = baseOf(textOf(main));
  return { ...given, name, files: [...sources, ...stylesheets], source: sources[0]?.name, stylesheets: [main] };
}

function fileOf({ name, pane, text, bytes, crlf }: Given): WorkspaceFile {
  const content = {
    text: typeof text === 'string' ? text.replace(/\r\n?/g, '\n') : undefined,
    bytes: bytes instanceof Uint8Array ? bytes : undefined,
  };
  if ((content.text ?? content.bytes) === undefined) throw new Error(`its file ${name} has no content`);
  return {
    name: safeName(textOf(name)),
    pane: pane === 'source' || pane === 'stylesheet' ? pane : paneOf(textOf(name), content.text),
    ...content,
    crlf: crlf === true || undefined,
  };
}

function withOwnNames(files: readonly WorkspaceFile[]): WorkspaceFile[] {
  const taken = new Set<string>();
  return files.map((file) => {
    const name = freeName(file.name, (each) => taken.has(each));
    taken.add(name);
    return { ...file, name };
  });
}

/** Takes only what belongs in a workspace. The message of what it throws can follow a colon. */
export function checkedWorkspace(value: unknown): Workspace {
  const stored: Given = Object(value);
  if (Number(stored.version) > 2) throw new Error('it was made by a later version of the playground');
  if (stored.version !== 1 && stored.version !== 2) throw new Error('it is not a workspace');
  const given = stored.version === 1 ? fromVersion1(stored) : stored;
  const parameters = Object.entries(given.parameters ?? {}).filter(([, each]) => typeof each === 'string');
  return completed({
    version: 2,
    name: textOf(given.name).trim() || 'Untitled',
    files: withOwnNames(listOf(given.files).map(fileOf)),
    source: safeName(textOf(given.source)),
    stylesheets: namesOf(given.stylesheets),
    schemas: namesOf(given.schemas),
    from: given.from === 'html' || given.from === 'json' ? given.from : 'xml',
    compat: given.compat === 'libxslt' || given.compat === 'browser' ? given.compat : undefined,
    parameters: Object.fromEntries(parameters),
    xpath: textOf(given.xpath),
    removed: listOf(given.removed ?? []).map((file) => ({ ...fileOf(file), time: Number(file.time) || 0 })),
  });
}
