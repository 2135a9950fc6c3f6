import { type DocumentSource, xmlSource } from '../../engine/documents.js';
import { BROWSER_HABITS } from '../../engine/habits/browser/preset.js';
import { XsltError } from '../../engine/host.js';
import { embeddedStylesheet, stylesheetHref } from '../../engine/xml/stylesheet-instruction.js';
import { showError } from '../console.js';
import { fetchModules } from '../loader.js';
import { markupSource, uriOf } from '../markup.js';
import { toDocument } from '../result.js';
import { type Result, Stylesheet } from '../stylesheet.js';
import { withCopyOf } from './copy.js';
import { encodingOf, withEncoding } from './encoding.js';
import { navigateTo } from './navigate.js';
import { showNotice } from './notice.js';
import { replaceDocument } from './replace.js';
import { exactMarkup, type Page, takePage } from './source.js';

/** After this long without its stylesheet, the XML is shown for the time being. */
const PATIENCE_MILLISECONDS = 4000;

function instructions(): string[] {
  const children = [...document.childNodes];
  return children
    .slice(0, children.indexOf(document.documentElement))
    .flatMap((node) => (node.nodeName === 'xml-stylesheet' ? (node.nodeValue ?? []) : []));
}

/**
 * Ends the loading of the XML's own images. It waits a task more, since a navigation from within the load event is
 * treated differently.
 */
function endLoading(): Promise<unknown> {
  if (document.readyState !== 'complete') stop();
  return new Promise((resolve) => setTimeout(resolve));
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

async function transform(href: string, taking: Promise<Page | undefined>): Promise<Result | undefined> {
  const uri = uriOf(document);
  const [, file, id] = /^([^#]*)#?(.*)$/s.exec(href) as string[];
  const [resource, page] = await Promise.all([file === '' ? undefined : fetchModules(file, uri), taking]);
  if (page === undefined) return undefined;
  if (page.fault !== undefined) throw new XsltError('XML_MALFORMED', page.fault, { uri });
  const source = markupSource(await exactMarkup(page), uri);
  const holder: DocumentSource = resource === undefined ? source : xmlSource(resource, 'stylesheet');
  const main = id === '' ? holder : embeddedStylesheet(holder, decodeURIComponent(id));
  return new Stylesheet(main).transform(source, new Map());
}

async function show(result: Result, script: HTMLScriptElement, reveal: () => void): Promise<void> {
  const encoding = encodingOf(result.encoding);
  const textFor = (own: string) =>
    encoding === own || result.method === 'text' ? result.text : withEncoding(result.text, encoding);
  await endLoading();
  const policy = await navigateTo(
    result.method === 'html' ? withCopyOf(script, textFor('utf-8'), encoding) : undefined,
  );
  // Under 'strict-dynamic' the browser would trust any script that this one inserts, so the nonce is checked here.
  const mayRun = (each: Element): boolean =>
    !/'strict-dynamic'/i.test(policy) || (script.nonce !== '' && (each as HTMLElement).nonce === script.nonce);
  reveal();
  await replaceDocument(toDocument({ ...result, text: textFor(document.characterSet.toLowerCase()) }), mayRun);
}

/** Renders the XML page with the stylesheet that it names. If that fails, the XML is shown, and the console says why. */
export async function renderPage(script: HTMLScriptElement): Promise<void> {
  const href = stylesheetHref(instructions(), BROWSER_HABITS);
  if (href === undefined) return;
  const reveal = hide();
  const taking = takePage(script);
  const showXml = (page: Page | undefined, notice: string): void => {
    if (page !== undefined) showNotice(notice, page.markup);
    reveal();
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  void taking.then((page) => {
    timer = setTimeout(
      showXml,
      PATIENCE_MILLISECONDS,
      page,
      "This page's stylesheet is still loading. Here is its XML.",
    );
  });
  try {
    const result = await transform(href, taking);
    clearTimeout(timer);
    if (result !== undefined) await show(result, script, reveal);
  } catch (error) {
    showError(error);
    const page = await taking;
    clearTimeout(timer);
    // A page may name CSS as well, for where there is no XSLT.
    if (page && !page.fault && instructions().some((each) => each.includes('text/css')))
      document.documentElement.replaceWith(page.root);
    else showXml(page, "This page could not be rendered, so here is its XML. The browser's console gives the cause.");
  } finally {
    reveal();
  }
}
