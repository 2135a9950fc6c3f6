/** The classic script: it installs the class where there is none, and renders the XML page that it is part of. */
import { isHtml } from './markup.js';
import { settleCopy } from './page/copy.js';
import { renderPage } from './page/render.js';
import { XSLTProcessor } from './processor.js';

/** A browser may keep the name of a class that it refuses to construct. */
function hasWorkingClass(): boolean {
  try {
    return Boolean(new globalThis.XSLTProcessor());
  } catch {
    return false;
  }
}

const script = globalThis.document?.currentScript as HTMLScriptElement | null | undefined;

// Where the class works, the browser has rendered the page, or another copy of this script does.
if (!hasWorkingClass()) {
  Object.defineProperty(globalThis, 'XSLTProcessor', { value: XSLTProcessor, writable: true, configurable: true });
  if (script && !isHtml(document)) void renderPage(script);
}
if (script) settleCopy(script);
