import type loadModule from 'libxml2-wasm/lib/libxml2raw.mjs';
import { utf8Bytes } from '#platform';

/*
 * libxml2, by its C interface. Each compiled schema has an instance to itself, so dropping the schema frees all its
 * memory, and an instance that a time limit has stopped half-way harms no other. It sees only text that our parser has
 * read and we have written again, and the only files that it can open are those of its table.
 */

export type GrammarKind = 'xsd' | 'rng';
type Module = Awaited<ReturnType<typeof loadModule>>;

export interface Complaint {
  readonly text: string;
  readonly isWarning: boolean;
  readonly file: string;
  readonly line: number;
  /** A pointer, or 0. */
  readonly node: number;
}

/** XML_PARSE_NONET, XML_PARSE_HUGE and XML_PARSE_NO_XXE. Our parser has applied our limits. */
const PARSE_OPTIONS = 2048 | 524288 | 8388608;
/** Members of xmlError and of xmlNode, in words. */
const ERROR = { message: 2, level: 3, file: 4, line: 5, node: 12 };
const NODE = { type: 1, children: 3, parent: 5, next: 6 };
const ELEMENT = 1;

function interfaceFor(c: Module, kind: GrammarKind) {
  return kind === 'xsd'
    ? {
        parser: [
          c._xmlSchemaNewDocParserCtxt,
          c._xmlSchemaSetParserStructuredErrors,
          c._xmlSchemaFreeParserCtxt,
        ] as const,
        checker: [c._xmlSchemaNewValidCtxt, c._xmlSchemaSetValidStructuredErrors, c._xmlSchemaFreeValidCtxt] as const,
        parse: c._xmlSchemaParse,
        check: c._xmlSchemaValidateDoc,
      }
    : {
        parser: [
          c._xmlRelaxNGNewDocParserCtxt,
          c._xmlRelaxNGSetParserStructuredErrors,
          c._xmlRelaxNGFreeParserCtxt,
        ] as const,
        checker: [
          c._xmlRelaxNGNewValidCtxt,
          c._xmlRelaxNGSetValidStructuredErrors,
          c._xmlRelaxNGFreeValidCtxt,
        ] as const,
        parse: c._xmlRelaxNGParse,
        check: c._xmlRelaxNGValidateDoc,
      };
}

export class Libxml2 {
  /** The files that it has asked for. */
  readonly asked = new Set<string>();
  private readonly calls: ReturnType<typeof interfaceFor>;
  private readonly onError: number;
  private hear: (complaint: Complaint) => void = () => {};
  private schema = 0;

  static async start(kind: GrammarKind, files: ReadonlyMap<string, Uint8Array>): Promise<Libxml2> {
    const load = (await import('libxml2-wasm/lib/libxml2raw.mjs')).default as (settings: object) => Promise<Module>;
    return new Libxml2(await load({ print() {}, printErr() {} }), kind, files);
  }

  private constructor(
    private readonly c: Module,
    kind: GrammarKind,
    private readonly files: ReadonlyMap<string, Uint8Array>,
  ) {
    c._xmlInitParser();
    this.calls = interfaceFor(c, kind);
    this.onError = c.addFunction((_: number, error: number) => {
      const [message, level, file, line, node] = Object.values(ERROR).map((member) => this.word(error, member));
      this.hear({ text: c.UTF8ToString(message).trim(), isWarning: level < 2, file: c.UTF8ToString(file), line, node });
    }, 'vii');
    this.serveFiles();
  }

  get bytes(): number {
    return this.c.HEAPU8.length;
  }

  /** Says whether the file is a sound schema. */
  compile(name: string, hear: (complaint: Complaint) => void): boolean {
    this.hear = hear;
    const document = this.parse(this.files.get(name) as Uint8Array, name);
    if (document !== 0) this.schema = this.within(this.calls.parser, document, this.calls.parse);
    return this.schema !== 0;
  }

  /**
   * `status` is 0 for a valid document, and below 0 if it could not be checked. `elements` gives, for each node that
   * `hear` has returned, the number of its element in document order.
   */
  validate(text: string, hear: (complaint: Complaint) => number): { status: number; elements: Map<number, number> } {
    const nodes = new Set<number>();
    this.hear = (complaint) => void nodes.add(hear({ ...complaint, node: this.elementAt(complaint.node) }));
    const document = this.parse(utf8Bytes(text), 'document');
    if (document === 0) return { status: -1, elements: new Map() };
    const status = this.within(this.calls.checker, this.schema, (context) => this.calls.check(context, document));
    const elements = this.number(document, nodes);
    this.c._xmlFreeDoc(document);
    this.hear = () => {};
    return { status, elements };
  }

  private word(pointer: number, member: number): number {
    return this.c.HEAP32[(pointer >>> 2) + member];
  }

  private elementAt(node: number): number {
    return node === 0 || this.word(node, NODE.type) === ELEMENT ? node : this.word(node, NODE.parent);
  }

  private number(document: number, wanted: ReadonlySet<number>): Map<number, number> {
    const numbers = new Map<number, number>();
    const pending = wanted.size > 0 ? [this.word(document, NODE.children)] : [];
    for (let count = 0; pending.length > 0; ) {
      const node = pending.pop() as number;
      if (node === 0) continue;
      pending.push(this.word(node, NODE.next));
      if (this.word(node, NODE.type) !== ELEMENT) continue;
      if (wanted.has(node)) numbers.set(node, count);
      count++;
      pending.push(this.word(node, NODE.children));
    }
    return numbers;
  }

  private within([make, listen, free]: typeof this.calls.parser, of: number, use: (context: number) => number): number {
    const context = make(of);
    listen(context, this.onError, 0);
    const result = use(context);
    free(context);
    return result;
  }

  private parse(bytes: Uint8Array, name: string): number {
    const { c } = this;
    const start = c._malloc(bytes.length + name.length + 1) >>> 0;
    if (start === 0) return 0;
    c.HEAPU8.set(bytes, start);
    c.stringToUTF8(name, start + bytes.length, name.length + 1);
    const context = c._xmlNewParserCtxt();
    // Its parser only adds remarks, such as that a namespace is not a URI.
    const document = c._xmlCtxtReadMemory(context, start, bytes.length, start + bytes.length, 0, PARSE_OPTIONS);
    c._xmlFreeParserCtxt(context);
    c._free(start);
    return document;
  }

  private serveFiles(): void {
    const { c } = this;
    const unread: Uint8Array[] = [new Uint8Array()];
    const open = (pointer: number): number => {
      const name = c.UTF8ToString(pointer);
      const bytes = this.files.get(name);
      this.asked.add(name);
      return bytes === undefined ? 0 : unread.push(bytes) - 1;
    };
    const read = (handle: number, buffer: number, length: number): number => {
      const part = unread[handle].subarray(0, length);
      c.HEAPU8.set(part, buffer >>> 0);
      unread[handle] = unread[handle].subarray(length);
      return part.length;
    };
    c._xmlRegisterInputCallbacks(
      c.addFunction(() => 1, 'ii'),
      c.addFunction(open, 'ii'),
      c.addFunction(read, 'iiii'),
      c.addFunction(() => 0, 'ii'),
    );
  }
}
