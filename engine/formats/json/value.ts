/** JSON as it was written: digits untouched, members in order, repeated keys kept. `null` is the empty text. */
export type JsonValue = JsonScalar | JsonList | JsonRecord;

/** Where a value came from: an offset in the text, or the step that leads to it in an object. */
export type Origin = number | { readonly outer: Origin | undefined; readonly step: string | number } | undefined;

export interface JsonScalar {
  readonly kind: 'scalar';
  readonly origin: Origin;
  readonly text: string;
}

export interface JsonList {
  readonly kind: 'list';
  readonly origin: Origin;
  readonly items: JsonValue[];
}

export interface JsonRecord {
  readonly kind: 'record';
  readonly origin: Origin;
  readonly members: JsonMember[];
}

export type JsonMember = readonly [key: string, value: JsonValue];
