import { Kind, placeOf } from '../../../engine/documents.js';
import { declarationsOf, type ParsedDocument } from '../foreign/documents.js';

const UNCHANGED: Record<string, undefined> = {};

function escaped(text: string): string {
  return text.replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Changes to make while a document is written. */
export interface MarkupEdits {
  /** Of an attribute or a text node. */
  value(leaf: number): string;
  /** Attributes of an element to set or, when undefined, to leave out. */
  attributes(element: number): Record<string, string | undefined>;
}

/**
 * A parsed document as plain XML, with no DTD, for the parser of saxon-js. With `keepLines`, each start tag stands
 * on the line where it began in the file: the line ends that it takes to get there go inside the tag before it.
 */
export function markupOf({ tree, root, uri }: ParsedDocument, keepLines: boolean, edits?: MarkupEdits): string {
  const values = edits ?? tree;
  const parts = [''];
  const open: number[] = [];
  let line = 1;
  let padding = 0;
  const endTag = (end: string): void => {
    padding = parts.push('', end) - 2;
  };
  const closeUpTo = (node: number): void => {
    while (open.length > 0 && tree.end[open[open.length - 1]] <= node) {
      parts.push(`</${tree.name(open.pop() as number).text}`);
      endTag('>');
    }
  };
  for (let node = root + 1; node < tree.end[root]; node++) {
    closeUpTo(node);
    const kind = tree.kind(node);
    if (kind === Kind.Text) parts.push(escaped(values.value(node)));
    else if (kind === Kind.Element) {
      const place = keepLines ? placeOf(tree, node) : {};
      if (place.line !== undefined && place.line > line && (place.uri ?? '') === uri) {
        parts[padding] = '\n'.repeat(place.line - line);
        line = place.line;
      }
      parts.push(`<${tree.name(node).text}`);
      for (const [name, value] of declarationsOf(tree, node)) parts.push(` ${name}="${escaped(value)}"`);
      open.push(node);
      const changed = edits?.attributes(node) ?? UNCHANGED;
      for (const last = node + tree.size[node]; node < last; ) {
        const name = tree.name(++node).text;
        if (!Object.hasOwn(changed, name)) parts.push(` ${name}="${escaped(values.value(node))}"`);
      }
      for (const name in changed) if (changed[name] !== undefined) parts.push(` ${name}="${escaped(changed[name])}"`);
      endTag('>');
    } else {
      const value = tree.value(node);
      parts.push(kind === Kind.Comment ? `<!--${value}-->` : `<?${tree.name(node).local} ${value}?>`);
      line += value.split('\n').length - 1;
    }
  }
  closeUpTo(tree.end[root]);
  return parts.join('');
}
