export const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

/** A new element. Strings among its children stay text. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** Calls `action` once its callers have paused. */
export function debounced(action: () => void, milliseconds: number): () => void {
  let timer: number | undefined;
  return () => {
    window.clearTimeout(timer);
    timer = window.setTimeout(action, milliseconds);
  };
}

let toastTimer: number | undefined;

export function toast(text: string, action?: { label: string; run(): void }): void {
  const box = element('toast');
  const hide = (): void => box.replaceChildren();
  const onclick = (): void => {
    hide();
    action?.run();
  };
  box.replaceChildren(text, ...(action ? [make('button', { type: 'button', onclick }, action.label)] : []));
  window.clearTimeout(toastTimer);
  toastTimer = window.setTimeout(hide, action ? 10_000 : 5000);
}

export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(`${what} is on the clipboard.`);
  } catch {
    // A page that came over plain HTTP from another machine has no clipboard.
    const area = Object.assign(element<HTMLTextAreaElement>('copy-text'), { value: text });
    element<HTMLDialogElement>('copy-dialog').showModal();
    area.select();
  }
}
