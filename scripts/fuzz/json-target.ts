// The JSON parser of XPath 3.1, held against JSON.parse.
import { deepStrictEqual } from 'node:assert';
import { XsltError } from '../../engine/base/errors.js';
import { type JsonOptions, parseJson } from '../../engine/xpath3/json/parser.js';
import { mutateText } from './mutate.js';
import type { Target } from './targets.js';

const TEXTS = [
  '{"a":[1,-2.5e+3,true,false,null],"b":{"c":{},"d":[]},"a":"again"}',
  String.raw`["\"\\\/\b\f\n\r\t","\u00e9\ud83d\ude00\udc00\uffff","é😀"]`,
  ' [ [ [ 0 ] , { "" : 0.1E-7 } ] ]\r\n',
  '"text"',
];
const WORDS = String.raw`{ } [ ] , : " \ \u \u0000 \ud800 0 - + . e 1e999 true null a: "a": /*`.split(' ');

/** The same value, as strict JSON. */
function rewritten(text: string, options: JsonOptions): string {
  const open = [{ closer: '', isEmpty: true }];
  let json = '';
  const add = (token: string, isKey = false): void => {
    const container = open[open.length - 1];
    json += container.isEmpty ? token : `,${token}`;
    container.isEmpty = isKey;
  };
  const start = (opener: string, closer: string) => (): void => {
    add(opener);
    open.push({ closer, isEmpty: true });
  };
  parseJson(text, options, {
    startMap: start('{', '}'),
    startArray: start('[', ']'),
    end() {
      json += open.pop()?.closer;
    },
    key: (key) => add(`${JSON.stringify(key)}:`, true),
    string: (value) => add(JSON.stringify(value)),
    number: (value) => add(options.liberal ? '0' : value),
    literal: (value) => add(`${value}`),
  });
  return json;
}

function valueOrFailure(read: () => string, Failure: new (...values: never[]) => Error): unknown {
  try {
    return JSON.parse(read());
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

export const JSON_TARGET: Target = {
  share: 5,
  generate: (random) => ({ 'data.json': mutateText(random, random.pick(TEXTS), WORDS) }),
  run(files) {
    const text = `${files['data.json']}`;
    const fallback = (written: string): string => JSON.parse(`"${written}"`);
    deepStrictEqual(
      valueOrFailure(() => rewritten(text, { fallback }), XsltError),
      valueOrFailure(() => text.replace(/^\uFEFF/, ''), SyntaxError),
    );
    JSON.parse(rewritten(text, { liberal: true, escape: true }));
  },
};
