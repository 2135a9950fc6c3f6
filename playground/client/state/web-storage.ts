/** What is in localStorage and sessionStorage. They may be turned off, and then even naming them throws. */
import { checkedWorkspace } from '../../workspace/format.js';
import type { Workspace } from '../../workspace/workspace.js';

/** What this tab shows: a stored workspace by its id or by who wrote it last, or an example by its name. */
export type Place = number | { readonly writer: number } | string;

const PLACE = 'xsltkit.place';

function read(storage: 'localStorage' | 'sessionStorage', key: string): unknown {
  try {
    return JSON.parse(window[storage].getItem(key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export const lastPlace = (): Place | undefined => read('sessionStorage', PLACE) as Place | undefined;

export function rememberPlace(place: Place): void {
  try {
    sessionStorage.setItem(PLACE, JSON.stringify(place));
  } catch {}
}

export interface Version1Edit {
  /** The same for the same content. */
  readonly key: string;
  readonly workspace: Workspace;
  readonly time: number;
  readonly isOfThisTab: boolean;
}

/** The edits that were saved in version 1 of the format, this tab's first. They are only read, and stay where they are. */
export function version1Edits(): Version1Edit[] {
  const own = read('sessionStorage', 'xsltkit.workspace');
  const all = [own, read('localStorage', 'xsltkit.workspace'), read('localStorage', 'xsltkit.earlier')].flat();
  return all.flatMap((saved) => {
    const { workspace, time } = Object(saved);
    try {
      const edit = { key: JSON.stringify(workspace), time: Number(time) || 0, isOfThisTab: saved === own };
      return { ...edit, workspace: checkedWorkspace(workspace) };
    } catch {
      return [];
    }
  });
}
