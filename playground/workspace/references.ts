/** Which files refer to which, judged from their text alone. Anything in quotes that looks like a file's name counts. */
import type { WorkspaceFile } from './workspace.js';

const QUOTED_NAME = /(?<=["'])[^"'<>\n:]{1,255}\.[a-z]\w{0,7}(?=["'#])/gi;
const COMMENT = /<!--.*?(?:-->|$)/gs;
const INSTRUCTION = /<\?xml-stylesheet[^>]*>/g;
const IMPORT = /<(?:[\w.-]+:)?(?:import|include)\s[^<>]*>/g;
const ROOT = 'workspace:/';

function namesIn(text: string, holder: string): string[] {
  const base = ROOT + holder.split('/').map(encodeURIComponent).join('/');
  return [...new Set(text.match(QUOTED_NAME))].flatMap((href) => {
    try {
      return decodeURIComponent(new URL(href, base).pathname.slice(1));
    } catch {
      return [];
    }
  });
}

const only = (pattern: RegExp, { name, text = '' }: WorkspaceFile): string[] =>
  namesIn(text.replace(COMMENT, '').match(pattern)?.join() ?? '', name);

/** The stylesheets that a document asks to be shown with. */
export const associatedWith = (file: WorkspaceFile): string[] => only(INSTRUCTION, file);

export const importsOf = (file: WorkspaceFile): string[] => only(IMPORT, file);

/** The other files that it may read. They need not be there. */
export function referencesOf({ name, text = '' }: WorkspaceFile): string[] {
  return namesIn(text.replace(COMMENT, '').replace(INSTRUCTION, ''), name).filter((each) => each !== name);
}

/** The names of a stylesheet's modules, its own first. */
export function modulesOf(main: string, files: readonly WorkspaceFile[]): string[] {
  const byName = new Map(files.map((file) => [file.name, file]));
  const names = new Set([main]);
  for (const name of names) {
    const file = byName.get(name);
    for (const other of file ? importsOf(file) : []) if (byName.has(other)) names.add(other);
  }
  return [...names];
}
