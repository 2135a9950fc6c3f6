import { shown } from '../../../base/characters.js';
import { limitExceeded } from '../../../base/limits.js';
import { Kind } from '../../../tree/kind.js';
import type { Tree } from '../../../tree/tree.js';
import { doubleToString } from '../../../xdm/canonical.js';
import { raise } from '../../../xdm/errors.js';
import type { XdmMap } from '../../../xdm/map.js';
import { JSON_ESCAPES, SHORT_ESCAPES, unicodeEscape } from '../../json/escapes.js';
import type { CallSite } from '../call-site.js';
import { FUNCTION_NAMESPACE } from '../definition.js';
import { Options } from '../options.js';
import { type JsonNames, jsonNames } from './json-to-xml.js';

const SPECIAL = /["\\/\p{Cc}]/gu;
const SPECIAL_OR_ESCAPE = /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])|["\\/\p{Cc}]/gu;
const WHITE_SPACE = /^[ \t\r\n]*$/;

const escapeOf = (character: string): string => JSON_ESCAPES[character] ?? unicodeEscape(character.charCodeAt(0));

/** `isEscaped`: the text has escapes of its own. */
function quoted(text: string, isEscaped: boolean): string {
  if (!isEscaped) return `"${text.search(SPECIAL) < 0 ? text : text.replace(SPECIAL, escapeOf)}"`;
  const escaped = text.replace(SPECIAL_OR_ESCAPE, (found, at) => {
    if (found === '\\') raise('FOJS0007', `"${shown(text.slice(at, at + 6))}" is not an escape of JSON`);
    return found.length > 1 ? found : escapeOf(found);
  });
  return `"${escaped}"`;
}

function unescaped(text: string): string {
  return text.replace(/\\(?:u(.{4})|(.))/g, (_, digits, letter) => {
    return SHORT_ESCAPES[letter] ?? String.fromCharCode(Number.parseInt(digits, 16));
  });
}

/** An open map or array. */
interface Container {
  readonly element: number;
  /** Undefined for an array. */
  readonly keys: Set<string> | undefined;
  isEmpty: boolean;
}

/** Writes the XML form of JSON as JSON (F&O 3.1, section 17.5.4), with the layout that Saxon gives it. */
class Converter {
  private json = '';
  private readonly open: Container[] = [];
  /** The attributes of the element at hand. */
  private key: string | undefined = undefined;
  private isKeyEscaped: boolean | undefined = undefined;
  private isEscaped: boolean | undefined = undefined;

  constructor(
    private readonly tree: Tree,
    private readonly names: JsonNames,
    private readonly indents: boolean,
  ) {}

  convert(top: number): string {
    const { tree, open } = this;
    const { end, limits } = tree;
    for (let node = top, last = end[top]; node < last; ) {
      const kind = tree.kind(node);
      if (kind === Kind.Text && !WHITE_SPACE.test(tree.value(node)))
        this.invalid(tree.parent[node], 'cannot hold text');
      if (kind === Kind.Element && open.length === 0 && this.json !== '')
        this.invalid(node, 'is a second root element');
      if (kind === Kind.Element) node = this.element(node);
      else node++;
      while (open.length > 0 && end[open[open.length - 1].element] === node) {
        this.json += (this.indents ? ' ' : '') + (open.pop()?.keys === undefined ? ']' : '}');
      }
      if (this.json.length > limits.stringLength) throw limitExceeded('stringLength', limits);
    }
    return this.json || raise('FOJS0006', 'xml-to-json() needs an element, or a document that holds one');
  }

  /** Returns the node to go on with. */
  private element(element: number): number {
    const { tree, names, open } = this;
    const type = tree.type[element];
    this.readAttributes(element);
    if (open.length > 0) this.member(open[open.length - 1], element);
    if (type !== names.map.type && type !== names.array.type) {
      this.json += this.scalar(element);
      return tree.end[element];
    }
    const bracket = type === names.map.type ? '{' : '[';
    this.json += this.indents ? `${this.lineBreak}${bracket} ` : bracket;
    open.push({ element, keys: bracket === '{' ? new Set() : undefined, isEmpty: true });
    return element + 1 + tree.size[element];
  }

  private get lineBreak(): string {
    return `\n${' '.repeat(this.open.length + 1)}`;
  }

  private readAttributes(element: number): void {
    const { tree, names } = this;
    this.key = this.isKeyEscaped = this.isEscaped = undefined;
    for (let attribute = element + tree.size[element]; attribute > element; attribute--) {
      const { type, uri, text } = tree.name(attribute);
      if (type === names.key.type) this.key = tree.value(attribute);
      else if (type === names.escapedKey.type) this.isKeyEscaped = this.boolean(element, tree.value(attribute));
      else if (type === names.escaped.type) this.isEscaped = this.boolean(element, tree.value(attribute));
      else if (uri === '' || uri === FUNCTION_NAMESPACE) this.invalid(element, `cannot have the attribute ${text}`);
    }
  }

  private member(container: Container, element: number): void {
    const { key, isKeyEscaped } = this;
    const { keys } = container;
    if (this.isEscaped !== undefined && this.tree.type[element] !== this.names.string.type) {
      this.invalid(element, 'cannot have the attribute escaped');
    }
    if (!container.isEmpty) this.json += this.indents ? `,${this.lineBreak}` : ',';
    container.isEmpty = false;
    if (keys === undefined) {
      if (key !== undefined || isKeyEscaped !== undefined) this.invalid(element, 'cannot have a key in an array');
      return;
    }
    if (key === undefined) this.invalid(element, 'needs a key in a map');
    this.json += quoted(key, isKeyEscaped === true) + (this.indents ? ' : ' : ':');
    if (keys.size === keys.add(isKeyEscaped ? unescaped(key) : key).size) {
      this.invalid(element, `repeats the key "${shown(key)}"`);
    }
  }

  private scalar(element: number): string {
    const { tree, names } = this;
    const text = tree.stringValue(element);
    const type = tree.type[element];
    const isKnown =
      type === names.string.type ||
      type === names.number.type ||
      type === names.boolean.type ||
      type === names.null.type;
    if (!isKnown) this.invalid(element, `is not map, array, string, number, boolean or null in ${FUNCTION_NAMESPACE}`);
    for (let child = element + 1 + tree.size[element]; child < tree.end[element]; child++) {
      if (tree.kind(child) === Kind.Element) this.invalid(element, 'cannot hold an element');
    }
    if (type === names.string.type) return quoted(text, this.isEscaped === true);
    if (type === names.boolean.type) return `${this.boolean(element, text)}`;
    if (type === names.null.type) return WHITE_SPACE.test(text) ? 'null' : this.invalid(element, 'must be empty');
    const value = /^[ \t\r\n]*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?[ \t\r\n]*$/.test(text) ? Number(text) : Number.NaN;
    return Number.isFinite(value) ? doubleToString(value) : this.invalid(element, `holds "${shown(text)}", no number`);
  }

  private boolean(element: number, text: string): boolean {
    const word = /^[ \t\r\n]*(?:(true|1)|false|0)[ \t\r\n]*$/.exec(text);
    return word === null ? this.invalid(element, `has "${shown(text)}" for a boolean`) : word[1] !== undefined;
  }

  private invalid(node: number, problem: string): never {
    const { text } = this.tree.name(node);
    raise('FOJS0006', `the XML is not a form of JSON: ${text === '' ? 'the document' : `<${text}>`} ${problem}`);
  }
}

export function xmlToJson(site: CallSite, node: number, map?: XdmMap): string | undefined {
  const { tree } = site;
  const indents = new Options(tree, map).boolean('indent') === true;
  const names = site.cached('', () => jsonNames(tree.names));
  return node === 0 ? undefined : new Converter(tree, names, indents).convert(node);
}
