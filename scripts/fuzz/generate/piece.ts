/** Generated text that remembers its structure, so that a failing input can be reduced. */
export interface Piece {
  /** Pieces with the same simplest form can stand in for each other. */
  readonly simplest: string;
  parts: Part[];
}

export type Part = string | number | Piece | Part[];

export type Tag = (texts: TemplateStringsArray, ...values: Part[]) => Piece;

/** A template tag for pieces that may be replaced by `simplest`. */
export function pieceTag(simplest: string): Tag {
  return (texts, ...values) => ({ simplest, parts: texts.flatMap((text, index) => [text, values[index] ?? '']) });
}

/** A piece that may be left out. */
export const optional: Tag = pieceTag('');

export function render(part: Part): string {
  if (typeof part !== 'object') return `${part}`;
  return (Array.isArray(part) ? part : part.parts).map(render).join('');
}

function piecesIn(part: Part): Piece[] {
  if (typeof part !== 'object') return [];
  return Array.isArray(part) ? part.flatMap(piecesIn) : [part, ...piecesIn(part.parts)];
}

function reducePart(part: Part, stillFails: () => boolean): void {
  if (typeof part !== 'object') return;
  if (Array.isArray(part)) {
    for (const item of part) reducePart(item, stillFails);
    return;
  }
  const { parts, simplest } = part;
  const length = render(parts).length;
  const inner = piecesIn(parts).filter((piece) => piece.simplest === simplest);
  for (const replacement of [[simplest], ...inner.slice(0, 6).map((piece) => piece.parts)]) {
    if (render(replacement).length >= length) continue;
    part.parts = replacement;
    if (stillFails()) break;
    part.parts = parts;
  }
  reducePart(part.parts, stillFails);
}

/** Changes the pieces in place, to the shortest text found for which `stillFails` holds. */
export function reduce(part: Part, stillFails: () => boolean): void {
  for (let length = Number.POSITIVE_INFINITY; render(part).length < length; reducePart(part, stillFails)) {
    length = render(part).length;
  }
}
