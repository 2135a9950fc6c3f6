/** Makes a workspace of files from the computer, or adds them to one. */
import { baseOf, freeName } from './names.js';
import { associatedWith, importsOf, modulesOf, referencesOf } from './references.js';
import {
  completed,
  fileNamed,
  isEditable,
  isStandIn,
  mainOf,
  NO_FILES,
  type Workspace,
  type WorkspaceFile,
  withFile,
  withMain,
  withoutFile,
  withUse,
} from './workspace.js';

const isDocument = (file: WorkspaceFile): boolean =>
  file.pane === 'source' &&
  !/\.(?:dtd|ent|mod|xsd|sch|rng|md)$/i.test(file.name) &&
  (/\.(?:xml|json|html?)$/i.test(file.name) || /^\s*</.test(file.text ?? ''));

/** The first of those with the highest scores, where an earlier score outweighs all later ones. */
function best(files: readonly WorkspaceFile[], scoresOf: (file: WorkspaceFile) => (boolean | number)[]) {
  const scored = files.map((file) => ({ file, scores: [...scoresOf(file), -file.name.split('/').length].map(Number) }));
  scored.sort((left, right) => right.scores.map((score, index) => score - left.scores[index]).find(Boolean) ?? 0);
  return scored.at(0)?.file;
}

/** Of each kind, one of `opened` that no other file uses becomes the main one. Failing that, any does for a lack. */
function withLikelyMains(workspace: Workspace, opened: readonly WorkspaceFile[]): Workspace {
  const { files } = workspace;
  const used = new Set(files.flatMap(referencesOf));
  const imported = new Set(files.filter(({ pane }) => pane === 'stylesheet').flatMap(importsOf));
  const isLacking = ({ pane }: WorkspaceFile): boolean => {
    const main = fileNamed(workspace, mainOf(workspace, pane));
    return main === undefined || isStandIn(main);
  };
  const candidates = opened.filter((file) => isEditable(file) && (!used.has(file.name) || isLacking(file)));
  const source = best(candidates.filter(isDocument), (file) => [
    !used.has(file.name),
    associatedWith(file).length > 0,
    !/\.(?:json|html?)$/i.test(file.name),
  ]);
  const asked = source ? associatedWith(source) : [];
  const stylesheet = best(
    candidates.filter(({ pane }) => pane === 'stylesheet'),
    ({ name }) => [asked.includes(name), imported.has(name) ? 0 : modulesOf(name, files).length],
  );
  return [source, stylesheet].filter((file) => file !== undefined).reduce(withMain, workspace);
}

/** The files have their paths. */
export function workspaceOfFiles(name: string, files: readonly WorkspaceFile[]): Workspace {
  return completed(withLikelyMains({ ...NO_FILES, name, files }, files));
}

/**
 * A browser gives no path for a file that is opened by itself. It takes the place of the file that has its name, in
 * whichever folder; or else it goes where another file looks for it. No two of them get the same place.
 */
function placed(loose: readonly WorkspaceFile[], there: readonly WorkspaceFile[]): WorkspaceFile[] {
  const mentioned = new Set(loose.flatMap(referencesOf).map(baseOf));
  const names = new Set(there.map(({ name }) => name));
  const wanted = new Set(there.flatMap(referencesOf));
  const done = new Map<string, WorkspaceFile>();
  const placeOf = ({ name }: WorkspaceFile): string | undefined => {
    const isFree = (each: string): boolean => baseOf(each) === name && !done.has(each);
    const namesakes = [...names].filter(isFree);
    if (namesakes.includes(name)) return name;
    return namesakes.length === 1 ? namesakes[0] : [...wanted].find((each) => isFree(each) && !names.has(each));
  };
  const left = loose.toSorted((one, other) => Number(mentioned.has(one.name)) - Number(mentioned.has(other.name)));
  while (left.length > 0) {
    const [file] = left.splice(Math.max(0, left.findIndex(placeOf)), 1);
    const name = placeOf(file) ?? freeName(file.name, (each) => done.has(each) || names.has(each));
    done.set(name, { ...file, name });
    for (const each of referencesOf({ ...file, name })) wanted.add(each);
  }
  return [...done.values()];
}

/** Also gives the files, with the names that they got. Without a workspace to add them to, it makes one. */
export function withOpened(
  workspace: Workspace | undefined,
  loose: readonly WorkspaceFile[],
): [Workspace, WorkspaceFile[]] {
  const opened = placed(loose, workspace?.files ?? []);
  const name = (opened.find(({ pane }) => pane === 'stylesheet') ?? opened[0]).name;
  const all = withLikelyMains(opened.reduce(withFile, workspace ?? completed({ ...NO_FILES, name })), opened);
  // A Schematron file that is opened by itself is meant to be used, unless another includes it.
  const included = new Set(all.files.flatMap(referencesOf));
  const isNewRules = ({ name }: WorkspaceFile): boolean =>
    /\.sch$/i.test(name) && !included.has(name) && !(workspace && fileNamed(workspace, name));
  const checked = opened.filter(isNewRules).reduce((each, file) => withUse(each, file, true), all);
  const unused = all.files.filter((file) => isStandIn(file) && file.name !== mainOf(all, file.pane));
  return [unused.map((file) => file.name).reduce(withoutFile, checked), opened];
}

/** Whether loose files are other work than this: they bring both main files, and replace nothing. */
export function areOtherWork(workspace: Workspace, loose: readonly WorkspaceFile[]): boolean {
  const [joined, opened] = withOpened(workspace, loose);
  const names = opened.map(({ name }) => name);
  const bringsMains = names.includes(joined.source) && names.includes(joined.stylesheets[0]);
  return bringsMains && !names.some((name) => fileNamed(workspace, name));
}
