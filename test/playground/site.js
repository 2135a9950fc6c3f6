import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { origin } from '../server/helpers.js';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' };

/** Serves the built playground below /any/. Each call makes another origin, with storage of its own. */
export function staticSite() {
  const serve = (name) => (_, response) =>
    response.writeHead(200, { 'content-type': TYPES[extname(name)] }).end(readFileSync(`dist/playground/${name}`));
  return origin(Object.fromEntries(readdirSync('dist/playground').map((name) => [`/any/${name}`, serve(name)])));
}
