import { Kind } from '../../../tree/kind.js';
import type { Name, NameTable } from '../../../tree/names.js';
import { raise } from '../../../xdm/errors.js';
import type { XdmMap } from '../../../xdm/map.js';
import { Builder } from '../../../xdm/nodes/builder.js';
import { type JsonHandler, parseJson } from '../../json/parser.js';
import type { CallSite } from '../call-site.js';
import { FUNCTION_NAMESPACE } from '../definition.js';
import { Options } from '../options.js';
import { duplicatesOf, jsonOptionsOf, rejectDuplicate } from './reading.js';

/** The names in the XML form of JSON (F&O 3.1, section 17.4.2). */
export function jsonNames(names: NameTable) {
  const element = (local: string): Name => names.name(Kind.Element, '', local, FUNCTION_NAMESPACE);
  const attribute = (local: string): Name => names.name(Kind.Attribute, '', local, '');
  return {
    map: element('map'),
    array: element('array'),
    string: element('string'),
    number: element('number'),
    boolean: element('boolean'),
    null: element('null'),
    key: attribute('key'),
    escapedKey: attribute('escaped-key'),
    escaped: attribute('escaped'),
  };
}

export type JsonNames = ReturnType<typeof jsonNames>;

class ElementMaker implements JsonHandler {
  private currentKey: string | undefined = undefined;
  /** The keys so far of each open map, unless all are retained. */
  private readonly seen: (Set<string> | undefined)[] = [];
  /** While a repeated entry is left out, the number of its maps and arrays that are open; otherwise -1. */
  private skipped = -1;

  constructor(
    private readonly builder: Builder,
    private readonly names: JsonNames,
    private readonly duplicates: 'retain' | 'use-first' | 'reject',
    private readonly keepsEscapes: boolean,
  ) {}

  startMap(): void {
    this.startContainer(this.names.map, this.duplicates === 'retain' ? undefined : new Set());
  }

  startArray(): void {
    this.startContainer(this.names.array, undefined);
  }

  end(): void {
    if (this.skipped < 0) {
      this.seen.pop();
      this.builder.endElement();
    } else if (--this.skipped === 0) this.skipped = -1;
  }

  key(text: string): void {
    if (this.skipped >= 0) return;
    const seen = this.seen[this.seen.length - 1];
    if (seen === undefined || seen.size < seen.add(text).size) this.currentKey = text;
    else if (this.duplicates === 'reject') rejectDuplicate(text);
    else this.skipped = 0;
  }

  string(text: string): void {
    this.scalar(this.names.string, text);
  }

  number(text: string): void {
    this.scalar(this.names.number, text);
  }

  literal(value: boolean | null): void {
    this.scalar(value === null ? this.names.null : this.names.boolean, `${value ?? ''}`);
  }

  private startContainer(name: Name, keys: Set<string> | undefined): void {
    if (this.skipped >= 0) this.skipped++;
    else {
      this.start(name);
      this.seen.push(keys);
    }
  }

  private scalar(name: Name, text: string): void {
    const { builder } = this;
    if (this.skipped < 0) {
      this.start(name);
      if (this.keepsEscapes && text.includes('\\')) builder.attribute(this.names.escaped, 'true');
      builder.text(text);
      builder.endElement();
    } else if (this.skipped === 0) this.skipped = -1;
  }

  private start(name: Name): void {
    const { builder, currentKey, names } = this;
    builder.startElement(name);
    if (currentKey === undefined) return;
    if (this.keepsEscapes && currentKey.includes('\\')) builder.attribute(names.escapedKey, 'true');
    builder.attribute(names.key, currentKey);
    this.currentKey = undefined;
  }
}

export function jsonToXml(site: CallSite, text: string | undefined, map?: XdmMap): number {
  const { tree } = site;
  const options = new Options(tree, map);
  const reading = jsonOptionsOf(tree, options);
  const duplicates = duplicatesOf(options, 'retain', 'use-first', 'reject');
  if (options.boolean('validate')) raise('FOJS0004', 'the option validate needs a schema-aware processor');
  if (text === undefined) return 0;
  const builder = site.machine.part(Builder);
  const names = site.cached('', () => jsonNames(tree.names));
  builder.begin();
  builder.startDocument();
  parseJson(text, reading, new ElementMaker(builder, names, duplicates, reading.escape === true));
  builder.endElement();
  return builder.finish(site.data.baseUri);
}
