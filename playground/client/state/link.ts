import { checkedWorkspace, type Workspace } from './workspace.js';

/* A link's fragment is `#w=`, then a workspace as JSON, deflated, in base64url. A browser sends no fragment to a server. */

const MARK = '#w=';
const MOST_BYTES = 32 * 1024 * 1024;

export const isLink = (fragment: string): boolean => fragment.startsWith(MARK);

export async function fragmentOf(workspace: Workspace): Promise<string> {
  const stream = new Blob([JSON.stringify(workspace)]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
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
