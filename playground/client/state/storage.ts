import { checkedWorkspace, type Workspace } from './workspace.js';

const CURRENT = 'xsltkit.workspace';
const EARLIER = 'xsltkit.earlier';
const MOST_EARLIER = 8;

export interface Saved {
  readonly workspace: Workspace;
  /** False for an example or a link as it came, which is not worth keeping when it is replaced. */
  readonly isEdited: boolean;
  readonly time: number;
}

/** Storage may be turned off, and then even naming it throws. */
function read(storage: 'localStorage' | 'sessionStorage', key: string): Saved[] {
  try {
    const saved: Saved[] = [JSON.parse(window[storage].getItem(key) ?? '[]')].flat();
    return saved.map((each) => ({ ...each, workspace: checkedWorkspace(each.workspace) }));
  } catch {
    return [];
  }
}

function write(storage: 'localStorage' | 'sessionStorage', key: string, value: Saved | Saved[]): boolean {
  try {
    window[storage].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** This tab's own workspace, so that two tabs do not swap theirs; for a new tab, the last one that was saved. */
export const restore = (): Saved | undefined => read('sessionStorage', CURRENT)[0] ?? read('localStorage', CURRENT)[0];

/** False if the browser has no room. */
export function save(saved: Saved): boolean {
  return [write('sessionStorage', CURRENT, saved), write('localStorage', CURRENT, saved)].every(Boolean);
}

/** Edits that something has replaced, newest first. */
export const earlier = (): Saved[] => read('localStorage', EARLIER);

export function keep(saved: Saved): void {
  const text = JSON.stringify(saved.workspace);
  const others = earlier().filter(({ workspace }) => JSON.stringify(checkedWorkspace(workspace)) !== text);
  const all = [saved, ...others].slice(0, MOST_EARLIER);
  while (all.length > 0 && !write('localStorage', EARLIER, all)) all.pop();
}
