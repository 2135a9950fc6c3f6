/**
 * Pages that are older than these classes may use their names for something else, as in `var URL = 'data.xml'`. The
 * build puts what is exported here in the place of each such global.
 */

const host = globalThis as unknown as Record<string, { prototype?: unknown } | undefined>;

/** One that a script has replaced already is taken from an empty frame. These classes outlive their frame. */
function original(name: string): unknown {
  const own = host[name];
  if (Object.prototype.toString.call(own?.prototype) === `[object ${name}]`) return own;
  const frame = globalThis.document?.createElementNS('http://www.w3.org/1999/xhtml', 'iframe') as HTMLIFrameElement;
  try {
    return (document.documentElement.appendChild(frame).contentWindow as unknown as typeof host)[name];
  } catch {
    return own;
  } finally {
    frame?.remove();
  }
}

const [map, set, weakMap, symbol, url] = ['Map', 'Set', 'WeakMap', 'Symbol', 'URL'].map(original);
/** That of a frame which is gone would never settle. */
const promise = (async () => {})().constructor;

export { map as Map, promise as Promise, set as Set, symbol as Symbol, url as URL, weakMap as WeakMap };
