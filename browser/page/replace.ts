/** Shows a result in the XML document itself: one that is not HTML, or any where a policy forbids the navigation. */
import { isHtml, XHTML } from '../markup.js';
import { runScripts, settled } from './scripts.js';

const scriptsIn = (parent: ParentNode): Element[] =>
  [...parent.querySelectorAll('script')].filter((each) => 'nonce' in each && 'type' in each);

function override(name: keyof Document, value: unknown): void {
  Object.defineProperty(document, name, { value, writable: true, configurable: true });
}

/** Gives the XML document what scripts most need of an HTML one. Returns a function that gives what was written. */
function imitateHtml(): () => Element[] {
  let written = '';
  let writer: Element | null = null;
  const write = (...texts: string[]): void => {
    written += texts.join('');
    writer = document.currentScript;
  };
  override('createElement', (name: string) => document.createElementNS(XHTML, name.toLowerCase()));
  override('write', write);
  override('writeln', (...texts: string[]) => write(...texts, '\n'));
  return () => {
    if (written === '') return [];
    const { body } = new DOMParser().parseFromString(`<body>${written}`, 'text/html');
    const scripts = scriptsIn(body);
    written = '';
    writer?.after(...body.childNodes);
    return scripts;
  };
}

/**
 * An svg element's onload must follow the scripts. Chromium fires it only from the parser, and Firefox, under the name
 * SVGLoad, soon after the element is inserted. Returns a function that fires it, for the inner ones first.
 */
function holdLoadEvents(drawings: EventTarget[]): () => void {
  const held = new Set(drawings);
  const hold = (event: Event) => event.isTrusted && held.has(event.target as EventTarget) && event.stopPropagation();
  document.addEventListener('SVGLoad', hold, true);
  return () => {
    for (const each of drawings.toReversed())
      for (const type of ['load', 'SVGLoad']) each.dispatchEvent(new Event(type));
  };
}

function enter(readyState: DocumentReadyState): void {
  override('readyState', readyState);
  document.dispatchEvent(new Event('readystatechange'));
}

/** Call it when the old document has loaded, so that the result's scripts see each event once. */
export async function replaceDocument(result: Document, mayRun: (script: Element) => boolean): Promise<void> {
  const takeWritten = isHtml(result) ? imitateHtml() : () => [];
  const scripts = scriptsIn(result).filter(mayRun);
  const nodes = [...result.childNodes].map((node) => document.adoptNode(node));
  document.replaceChildren();
  for (const node of nodes) document.append(node);
  const drawings = [...document.querySelectorAll('svg')];
  // The handlers of these need a window, and there was none where they were parsed.
  for (const element of [document.body, ...drawings]) {
    for (const { name, value } of element?.attributes ?? [])
      if (name.startsWith('on')) element.setAttribute(name, value);
  }
  const loadDrawings = holdLoadEvents(drawings);
  const images = [...document.images].filter((image) => !image.complete && image.loading !== 'lazy').map(settled);
  override('readyState', 'loading');
  await runScripts(scripts, () => takeWritten().filter(mayRun));
  loadDrawings();
  enter('interactive');
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  if (location.hash !== '') location.replace(location.href);
  await Promise.all(images);
  enter('complete');
  window.dispatchEvent(new Event('load'));
  window.dispatchEvent(new PageTransitionEvent('pageshow'));
}
