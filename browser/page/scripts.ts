/** Runs the scripts of a result that has been put into the old document, in the order in which a parser would. */
import { XHTML } from '../markup.js';

const CLASSIC = /^\s*((text|application)\/(x-)?(java|ecma)script)?\s*$/i;

const isModule = (script: Element): boolean => script.getAttribute('type')?.trim().toLowerCase() === 'module';
const isExternal = (script: Element): boolean =>
  script.namespaceURI === XHTML ? script.hasAttribute('src') : (script as SVGScriptElement).href?.baseVal !== '';
const isDeferred = (script: Element): boolean =>
  isModule(script) || (isExternal(script) && script.hasAttribute('defer'));

/** Resolves when an element has loaded its file, or failed to. */
export function settled(element: Element): Promise<unknown> {
  return new Promise((resolve) => {
    for (const type of ['load', 'error']) element.addEventListener(type, resolve, { once: true });
  });
}

/** A script that DOMParser made never runs, but a new one with the same content does. */
async function run(inert: Element): Promise<void> {
  const script = document.createElementNS(inert.namespaceURI, inert.prefix ? inert.nodeName : 'script');
  for (const attribute of inert.attributes) script.setAttributeNode(attribute.cloneNode() as Attr);
  Object.assign(script, { nonce: (inert as HTMLElement).nonce, textContent: inert.textContent });
  const isClassic = CLASSIC.test(script.getAttribute('type') ?? '') && !script.hasAttribute('nomodule');
  const isAwaited = inert.isConnected && isExternal(script) && (isClassic || isModule(script));
  const done = isAwaited && !script.hasAttribute('async') && settled(script);
  inert.replaceWith(script);
  await done;
}

/** `takeWritten` gives the scripts that document.write() has added since it was last called. */
export async function runScripts(scripts: Element[], takeWritten: () => Element[]): Promise<void> {
  const queue = [...scripts.filter((each) => !isDeferred(each)), ...scripts.filter(isDeferred)];
  for (let script = queue.shift(); script !== undefined; script = queue.shift()) {
    await run(script);
    queue.unshift(...takeWritten());
  }
}
