import { checkedWorkspace } from './format.js';
import { isEditable, type Workspace } from './workspace.js';

/* A link's fragment is `#w=`, then a workspace as JSON, deflated, in base64url. A browser sends no fragment to a server. */

const MARK = '#w=';
const MOST_BYTES = 32 * 1024 * 1024;
/** Firefox opens no address of more than 1,048,576 characters, and Chromium none of twice that. */
const MOST_CHARACTERS = 1_000_000;

export const isLink = (fragment: string): boolean => fragment.startsWith(MARK);

/** It holds the text of the files, and nothing that was removed. It throws if no browser could open it. */
export async function fragmentOf({ files, removed: _, ...settings }: Workspace): Promise<string> {
  const texts = files.filter(isEditable).map(({ name, pane, text }) => ({ name, pane, text }));
  const json = new Blob([JSON.stringify({ ...settings, files: texts })]);
  const bytes = new Uint8Array(
    await new Response(json.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer(),
  );
  if (json.size > MOST_BYTES || (bytes.length * 4) / 3 > MOST_CHARACTERS) {
    throw new Error('these files are too large for a browser to open as a link');
  }
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return MARK + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function inflated(encoded: string): Promise<string> {
  const bytes = Uint8Array.from(atob(encoded.replaceAll('-', '+').replaceAll('_', '/')), (unit) => unit.charCodeAt(0));
  let size = 0;
  const limiter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MOST_BYTES) controller.error(new RangeError());
      else controller.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).pipeThrough(limiter),
  ).text();
}

export async function workspaceOfFragment(fragment: string): Promise<Workspace> {
  const given = await inflated(fragment.slice(MARK.length))
    .then(JSON.parse)
    .catch(() => Promise.reject(new Error('it is cut short, damaged or too large')));
  return checkedWorkspace(given);
}
