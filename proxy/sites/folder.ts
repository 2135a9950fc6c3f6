import { realpath } from 'node:fs/promises';
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { isAbsolute, relative, sep } from 'node:path';
import { pipeline } from 'node:stream';
import send from '@fastify/send';
import type { Log } from '../../server/redis/connection.js';
import { typeOfFile } from './file-types.js';
import { answerPlainly, type Site } from './site.js';

/** It goes by the real paths, so a link leads neither out of the folder nor to a hidden file. */
async function isPublic(path: string, folder: string): Promise<boolean> {
  const inside = relative(...(await Promise.all([realpath(folder), realpath(path)])));
  return !isAbsolute(inside) && !inside.split(sep).some((name) => name.startsWith('.'));
}

async function sendFile(request: IncomingMessage, response: ServerResponse, root: string): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return answerPlainly(response.setHeader('allow', 'GET, HEAD'), 405, 'Method Not Allowed');
  }
  const [, path, query] = /^([^?]*)(.*)$/s.exec(request.url ?? '/') as string[];
  // The conditions are left out at first, since a 412 or a 416 would tell of a file that is not to be given.
  const options = { root, dotfiles: 'ignore' as const, index: ['index.html', 'index.xml'] };
  const found = await send({ method: 'HEAD', headers: {} } as IncomingMessage, path, options);
  if (found.type === 'error' || !(await isPublic(found.metadata.path, root))) {
    const status = found.statusCode === 400 || found.statusCode >= 500 ? found.statusCode : 404;
    return answerPlainly(response, status, `${STATUS_CODES[status]}`);
  }
  if (found.type === 'directory') {
    const location = `/${path.replace(/^[/\\]+/, '')}/${query}`;
    return answerPlainly(response.setHeader('location', location), 301, 'Moved Permanently');
  }
  if (!found.metadata.stat.isFile()) return answerPlainly(response, 404, 'Not Found');
  const type = await typeOfFile(found.metadata.path, found.headers['Content-Type'] ?? 'application/octet-stream');
  const { statusCode, headers, stream } = await send(request, path, options);
  if (statusCode < 300) headers['Content-Type'] = type;
  pipeline(stream, response.writeHead(statusCode, headers), () => {});
}

/** The files of a folder, as a web server gives them. */
export function folderSite(root: string, log: Log): Site {
  return {
    name: root,
    serve: (request, response) =>
      sendFile(request, response, root).catch((err) => {
        log.error({ err }, 'a file could not be sent');
        answerPlainly(response, 500, 'Internal Server Error');
      }),
  };
}
