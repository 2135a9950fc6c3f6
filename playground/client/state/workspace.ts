import type { Inputs, TextFile } from '../../../browser/workbench/protocol.js';
import type { Sample } from '../../sample.js';

/** All that a person has written. This is what is saved, and what a link carries. */
export interface Workspace {
  readonly version: 1;
  /** The first is transformed. */
  readonly sources: readonly TextFile[];
  /** The first is the main module. */
  readonly stylesheets: readonly TextFile[];
  readonly from: Inputs['from'];
  readonly compat?: Inputs['compat'];
  readonly parameters: Readonly<Record<string, string>>;
  readonly xpath: string;
}

export const isStylesheetName = (name: string): boolean => /\.xslt?$/i.test(name);

export function formatOfName(name: string): Inputs['from'] {
  return /\.json$/i.test(name) ? 'json' : /\.html?$/i.test(name) ? 'html' : 'xml';
}

export function workspaceOfSample(sample: Sample): Workspace {
  const files = Object.entries(sample.files ?? {}).map(([name, text]) => ({ name, text }));
  const lines = sample.parameters?.split('\n') ?? [];
  return {
    version: 1,
    sources: [{ name: sample.sourceName, text: sample.source }, ...files.filter(({ name }) => !isStylesheetName(name))],
    stylesheets: [
      { name: sample.stylesheetName, text: sample.stylesheet },
      ...files.filter(({ name }) => isStylesheetName(name)),
    ],
    from: formatOfName(sample.sourceName),
    parameters: Object.fromEntries(lines.map((line) => line.split(/=(.*)/s, 2))),
    xpath: '',
  };
}

function filesOf(given: unknown): TextFile[] {
  const isFile = (file?: TextFile): boolean => typeof file?.name === 'string' && typeof file.text === 'string';
  if (!Array.isArray(given) || given.length === 0 || !given.every(isFile)) throw new Error('its files are damaged');
  return given.map(({ name, text }) => ({ name, text }));
}

/** Takes from a link or from storage only what belongs in a workspace. */
export function checkedWorkspace(given: Partial<Workspace> | null): Workspace {
  if (given?.version !== 1) throw new Error('it was not made by this version of the playground');
  const parameters = Object.entries(given.parameters ?? {}).filter(([, value]) => typeof value === 'string');
  return {
    version: 1,
    sources: filesOf(given.sources),
    stylesheets: filesOf(given.stylesheets),
    from: given.from === 'html' || given.from === 'json' ? given.from : 'xml',
    compat: given.compat === 'libxslt' || given.compat === 'browser' ? given.compat : undefined,
    parameters: Object.fromEntries(parameters),
    xpath: typeof given.xpath === 'string' ? given.xpath : '',
  };
}
