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

export function download(name: string, bytes: Uint8Array): void {
  // With the file's own type, the address would open as a page that has the playground's rights.
  const href = URL.createObjectURL(new Blob([bytes as BlobPart], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Work that takes longer than this shows that it is under way, and can be stopped. */
export const NOTICEABLE_MILLISECONDS = 300;

let toastTimer: number | undefined;

/** An action's button takes the focus, so that the keyboard need not look for it. */
export function toast(text: string, action?: { label: string; run(): void }): void {
  const box = element('toast');
  const hide = (): void => box.replaceChildren();
  const onclick = (): void => {
    hide();
    action?.run();
  };
  box.replaceChildren(text, ...(action ? [make('button', { type: 'button', onclick }, action.label)] : []));
  box.querySelector('button')?.focus();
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
