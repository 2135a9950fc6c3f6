import { LIBXSLT_HABITS } from '../../../engine/habits/libxslt/preset.js';
import { STANDARD_HABITS } from '../../../engine/habits/standard.js';
import { createWriter } from '../../../engine/output/writer.js';
import { Kind } from '../../../engine/tree/kind.js';
import { Tree } from '../../../engine/tree/tree.js';
import { environmentWith, parse } from '../xml/support.js';

/** Runs `write(writer, names)`, and gives what the sink received. */
export function written(settings, write, { tree = new Tree(), compat = false, limits } = {}) {
  const chunks = [];
  const environment = { ...environmentWith({ limits }), habits: compat ? LIBXSLT_HABITS : STANDARD_HABITS };
  const writer = createWriter(tree, settings, { write: (chunk) => chunks.push(Buffer.from(chunk)) }, environment);
  const namer =
    (kind) =>
    (text, uri = '') => {
      const [local, prefix = ''] = text.split(':').reverse();
      return tree.names.name(kind, prefix, local, uri);
    };
  write(writer, { element: namer(Kind.Element), attribute: namer(Kind.Attribute), chunks });
  const format = writer.finish();
  const bytes = Buffer.concat(chunks);
  return { bytes, text: bytes.toString(), chunks, format, warnings: environment.warnings };
}

/** A document, parsed and written again. */
export function copied(xml, settings, options = {}) {
  const { tree, root } = parse(xml);
  return written(settings, (writer) => writer.copy(root), { ...options, tree });
}

export const BARE = { method: 'xml', omitXmlDeclaration: true };
