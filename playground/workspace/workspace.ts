import type { Inputs } from '../../browser/workbench/protocol.js';
import { formatOfName, freeName, isStylesheetName } from './names.js';

export type PaneId = 'source' | 'stylesheet';

export interface WorkspaceFile {
  readonly name: string;
  readonly pane: PaneId;
  /** With line feeds alone. Absent if the file cannot be read as text, and is only carried along. */
  readonly text?: string;
  /** The file as it was opened, until it is edited, if that is not `text` in UTF-8. */
  readonly bytes?: Uint8Array;
  /** Whether its lines are saved with a carriage return. */
  readonly crlf?: boolean;
}

export type EditableFile = WorkspaceFile & { readonly text: string };

/**
 * A folder of files, and how to run them. It is a value: every change makes a new one.
 * docs/contributing/storage.md has the format.
 */
export interface Workspace {
  readonly version: 2;
  readonly name: string;
  readonly files: readonly WorkspaceFile[];
  /** The name of the file that is transformed. */
  readonly source: string;
  /** The main module of each step of a chain. There is at least one. */
  readonly stylesheets: readonly string[];
  /** The files that the source is checked against. */
  readonly schemas: readonly string[];
  readonly from: Inputs['from'];
  readonly compat?: Inputs['compat'];
  readonly parameters: Readonly<Record<string, string>>;
  readonly xpath: string;
  /** What was removed or overwritten, newest first. It stays in this browser. */
  readonly removed: readonly (WorkspaceFile & { readonly time: number })[];
}

export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

/** What stands in for a main file that a workspace lacks. It gives way to the first real one. */
const STAND_INS: Readonly<Record<PaneId, EditableFile>> = {
  source: { name: 'empty.xml', pane: 'source', text: '<empty/>\n' },
  stylesheet: {
    name: 'copy.xsl',
    pane: 'stylesheet',
    text: `<xsl:stylesheet version="1.0" xmlns:xsl="${XSLT_NAMESPACE}">
  <xsl:template match="@* | node()">
    <xsl:copy>
      <xsl:apply-templates select="@* | node()"/>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
`,
  },
};

export const isStandIn = ({ name, pane, text }: WorkspaceFile): boolean =>
  name === STAND_INS[pane].name && text === STAND_INS[pane].text;

export const isEditable = (file: WorkspaceFile): file is EditableFile => file.text !== undefined;

export function paneOf(name: string, text = ''): PaneId {
  const top = /<(?![?!])[^>]*/.exec(text.slice(0, 20_000).replace(/<!--.*?(?:-->|$)/gs, ''))?.[0] ?? '';
  const isLabelled = text.trimStart().startsWith('<') && top.includes(XSLT_NAMESPACE);
  return isStylesheetName(name) || (isLabelled && /^<[\w.:-]*(?:stylesheet|transform)\s|:version\s*=/.test(top))
    ? 'stylesheet'
    : 'source';
}

export const fileNamed = ({ files }: Pick<Workspace, 'files'>, name: string): WorkspaceFile | undefined =>
  files.find((file) => file.name === name);

export const mainOf = (workspace: Workspace, pane: PaneId): string =>
  pane === 'source' ? workspace.source : workspace.stylesheets[0];

export function withMain(workspace: Workspace, { name, pane }: WorkspaceFile): Workspace {
  if (mainOf(workspace, pane) === name) return workspace;
  if (pane === 'source') return { ...workspace, source: name, from: formatOfName(name) };
  return { ...workspace, stylesheets: [name, ...workspace.stylesheets.slice(1).filter((each) => each !== name)] };
}

/** Whether a stylesheet is a later step of the chain, or another file is a schema that the source is checked against. */
export const isUsed = (workspace: Workspace, { name, pane }: Pick<WorkspaceFile, 'name' | 'pane'>): boolean =>
  pane === 'stylesheet' ? workspace.stylesheets.includes(name, 1) : workspace.schemas.includes(name);

/** Changes what `isUsed` says. A new step or schema comes last. */
export function withUse(workspace: Workspace, file: Pick<WorkspaceFile, 'name' | 'pane'>, uses: boolean): Workspace {
  if (isUsed(workspace, file) === uses) return workspace;
  const changed = (names: readonly string[]) =>
    uses ? [...names, file.name] : names.filter((name) => name !== file.name);
  const [main, ...later] = workspace.stylesheets;
  if (file.pane === 'stylesheet') return { ...workspace, stylesheets: [main, ...changed(later)] };
  return { ...workspace, schemas: changed(workspace.schemas) };
}

/** Drops the names of files that are not there, and sees to it that each pane has a main file. */
export function completed(given: Workspace): Workspace {
  const editable = given.files.filter(isEditable);
  const namesIn = (pane: PaneId): string[] => editable.filter((file) => file.pane === pane).map(({ name }) => name);
  let workspace: Workspace = {
    ...given,
    stylesheets: given.stylesheets.filter((name) => namesIn('stylesheet').includes(name)),
    schemas: given.schemas.filter((name) => fileNamed(given, name)),
  };
  for (const pane of ['source', 'stylesheet'] as const) {
    if (namesIn(pane).includes(mainOf(workspace, pane))) continue;
    const there = editable.find((file) => file.pane === pane);
    const main = there ?? {
      ...STAND_INS[pane],
      name: freeName(STAND_INS[pane].name, (name) => !!fileNamed(given, name)),
    };
    workspace = withMain(there ? workspace : { ...workspace, files: [...workspace.files, main] }, main);
  }
  return workspace;
}

export const NO_FILES: Workspace = {
  version: 2,
  name: '',
  files: [],
  source: '',
  stylesheets: [],
  schemas: [],
  from: 'xml',
  parameters: {},
  xpath: '',
  removed: [],
};

export function withText(workspace: Workspace, name: string, text: string): Workspace {
  const files = workspace.files.map((file) => (file.name === name ? { ...file, text, bytes: undefined } : file));
  return { ...workspace, files };
}

const setAside = ({ removed }: Workspace, file: WorkspaceFile | undefined): Workspace['removed'] =>
  file === undefined || isStandIn(file) ? removed : [{ ...file, time: Date.now() }, ...removed];

/** A different file that had the name goes among the removed ones. */
export function withFile(workspace: Workspace, file: WorkspaceFile): Workspace {
  const old = fileNamed(workspace, file.name);
  const files = old ? workspace.files.map((each) => (each === old ? file : each)) : [...workspace.files, file];
  const isSame = isEditable(file) && old?.text === file.text;
  return completed({ ...workspace, files, removed: isSame ? workspace.removed : setAside(workspace, old) });
}

export function withoutFile(workspace: Workspace, name: string): Workspace {
  const files = workspace.files.filter((file) => file.name !== name);
  return completed({ ...workspace, files, removed: setAside(workspace, fileNamed(workspace, name)) });
}

export function withRestored(workspace: Workspace, wanted: Workspace['removed'][number]): Workspace {
  const { time: _, ...file } = wanted;
  return withFile({ ...workspace, removed: workspace.removed.filter((each) => each !== wanted) }, file);
}

/** No other file may be named `to`. */
export function withRenamed(workspace: Workspace, from: string, to: string): Workspace {
  const renamed = (name: string): string => (name === from ? to : name);
  const isNewFormat = workspace.source === from && formatOfName(from) !== formatOfName(to);
  return {
    ...workspace,
    files: workspace.files.map((file) => (file.name === from ? { ...file, name: to } : file)),
    source: renamed(workspace.source),
    stylesheets: workspace.stylesheets.map(renamed),
    schemas: workspace.schemas.map(renamed),
    from: isNewFormat ? formatOfName(to) : workspace.from,
  };
}
