import type { Resource } from '../../base/resource.js';

const FILE = 'file://';

/** The steps of a path, without those that cancel out. */
function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps;
}

/** libxml2 knows a local file by a path, which is relative if the source was named by a relative one. */
export function libxsltUri(uri: string, source: Resource | undefined): string {
  if (!uri.startsWith(`${FILE}/`)) return uri;
  const path = uri.slice(FILE.length);
  if (source?.givenPath === undefined || source.givenPath.startsWith('/')) return path;
  const folder = stepsOf(source.uri.slice(FILE.length)).slice(0, -1);
  const steps = stepsOf(path);
  let shared = 0;
  while (shared < folder.length && folder[shared] === steps[shared]) shared++;
  const fromSource = '../'.repeat(folder.length - shared) + steps.slice(shared).join('/');
  return stepsOf(`${source.givenPath.replaceAll(' ', '%20')}/../${fromSource}`).join('/') || '.';
}
