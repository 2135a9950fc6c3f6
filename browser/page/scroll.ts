/** A browser does not remember where a document from a `javascript:` URL was scrolled to, so the tab's storage does. */

/** Not `scrollY`, which is a name that old scripts use. */
const position = (): number => document.scrollingElement?.scrollTop ?? 0;

/** Whether this document came by reload, Back or Forward. */
export function isRevisit(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload' || navigation?.type === 'back_forward';
}

/** A page may be denied storage, and then it only starts at the top. */
function withStorage(work: (key: string) => void): void {
  try {
    work(`xsltkit:scroll:${location.href}`);
  } catch {}
}

function restore(top: number): void {
  let reached: number | undefined;
  const scroll = (): void => {
    // Images may have made the page longer since, but a visitor who has moved on is left alone.
    if (reached !== undefined && reached !== position()) return;
    if (history.scrollRestoration === 'auto') scrollTo({ top, behavior: 'instant' });
    reached = position();
  };
  for (const type of ['DOMContentLoaded', 'load']) addEventListener(type, scroll, { once: true });
}

export function keepScrollPosition(restores: boolean): void {
  withStorage((key) => {
    const top = Number(sessionStorage.getItem(key));
    if (restores && top > 0) restore(top);
  });
  addEventListener('pagehide', () =>
    withStorage((key) =>
      position() > 0 ? sessionStorage.setItem(key, `${position()}`) : sessionStorage.removeItem(key),
    ),
  );
}
