import { BROWSER_HABITS } from '../../engine/habits/browser/preset.js';
import type { DocumentSource } from '../../engine/xml/document-source.js';
import { xmlSource } from '../../engine/xml/parse.js';
import { embeddedStylesheet, stylesheetHref } from '../../engine/xml/stylesheet-instruction.js';
import { showError } from '../console.js';
import { fetchStylesheet } from '../loader.js';
import { markupSource, uriOf, XHTML } from '../markup.js';
import { toDocument } from '../result.js';
import { type Result, Stylesheet } from '../stylesheet.js';
import { withCopyOf } from './copy.js';
import { navigateTo } from './navigate.js';
import { replaceDocument } from './replace.js';
import { pageMarkup } from './source.js';

function instructions(): string[] {
  const children = [...document.childNodes];
  return children
    .slice(0, children.indexOf(document.documentElement))
    .flatMap((node) => (node instanceof ProcessingInstruction && node.target === 'xml-stylesheet' ? node.data : []));
}

/** It waits a task more, since a navigation from within the load event is treated differently. */
function loaded(): Promise<unknown> {
  return new Promise((resolve) => {
    if (document.readyState === 'complete') resolve(undefined);
    else addEventListener('load', () => setTimeout(resolve), { once: true });
  });
}

/**
 * Keeps the raw XML from flashing up, and leaves room for the browser to restore the scroll position of a document
 * that stays. No policy forbids a sheet that a script makes. Returns the undoing.
 */
function hide(): () => void {
  const sheet = new CSSStyleSheet();
  sheet.insertRule(':root { display: block; visibility: hidden; overflow: hidden; height: 9999999px }');
  document.adoptedStyleSheets = [sheet];
  return () => {
    document.adoptedStyleSheets = [];
  };
}

async function transform(href: string, script: Element): Promise<Result | undefined> {
  const uri = uriOf(document);
  const [, file, id] = /^([^#]*)#?(.*)$/s.exec(href) as string[];
  const [resource] = await Promise.all([file === '' ? undefined : fetchStylesheet(file, uri), loaded()]);
  // The browser shows its own report of a page that is not well-formed.
  if (document.getElementsByTagNameNS(XHTML, 'parsererror').length > 0) return undefined;
  const source = markupSource(await pageMarkup(script), uri);
  const holder: DocumentSource = resource === undefined ? source : xmlSource(resource, 'stylesheet');
  const main = id === '' ? holder : embeddedStylesheet(holder, decodeURIComponent(id));
  return new Stylesheet(main).transform(source, new Map());
}

/** Renders the XML page with the stylesheet that it names. If that fails, the XML stays, and the console says why. */
export async function renderPage(script: HTMLScriptElement): Promise<void> {
  const href = stylesheetHref(instructions(), BROWSER_HABITS);
  if (href === undefined) return;
  const reveal = hide();
  try {
    const result = await transform(href, script);
    if (result === undefined) return;
    const policy = await navigateTo(result.method === 'html' ? withCopyOf(script, result.text) : undefined);
    // Under 'strict-dynamic' the browser would trust any script that this one inserts, so the nonce is checked here.
    const mayRun = (each: Element): boolean =>
      !/'strict-dynamic'/i.test(policy) || (script.nonce !== '' && (each as HTMLElement).nonce === script.nonce);
    reveal();
    await replaceDocument(toDocument(result), mayRun);
  } catch (error) {
    showError(error);
  } finally {
    reveal();
  }
}
