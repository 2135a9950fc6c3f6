import { utf8Bytes } from '#platform';

// Turns the small part of WebAssembly's text format that the kernel uses into a module, so that the kernel is kept as
// source and needs no other toolchain. Instructions are folded, labels and locals are named, and imports come first.

type Expression = string | List;
type List = Expression[];

const TYPES: Record<string, number> = { i32: 0x7f, v128: 0x7b };
const NO_RESULT = 0x40;
const END = 0x0b;
const VECTOR = 0xfd;

// biome-ignore format: a table
const OPCODES: Record<string, readonly number[]> = {
  block: [0x02], loop: [0x03], if: [0x04], else: [0x05], br: [0x0c], br_if: [0x0d], return: [0x0f], call: [0x10],
  select: [0x1b], 'local.get': [0x20], 'local.set': [0x21], 'local.tee': [0x22],
  'i32.load': [0x28], 'i32.load8_u': [0x2d], 'i32.load16_u': [0x2f], 'i32.store': [0x36], 'i32.store8': [0x3a],
  'i32.const': [0x41], 'i32.eqz': [0x45], 'i32.eq': [0x46], 'i32.ne': [0x47], 'i32.lt_u': [0x49], 'i32.gt_u': [0x4b],
  'i32.ge_u': [0x4f], 'i32.ctz': [0x68], 'i32.add': [0x6a], 'i32.sub': [0x6b], 'i32.mul': [0x6c], 'i32.and': [0x71],
  'i32.or': [0x72], 'i32.xor': [0x73], 'i32.shl': [0x74], 'i32.shr_u': [0x76], 'memory.copy': [0xfc, 0x0a, 0, 0],
  'v128.load': [VECTOR, 0x00], 'v128.store': [VECTOR, 0x0b], 'i8x16.swizzle': [VECTOR, 0x0e], 'i8x16.eq': [VECTOR, 0x23],
  'i8x16.le_u': [VECTOR, 0x2a], 'v128.and': [VECTOR, 0x4e], 'v128.xor': [VECTOR, 0x51], 'i8x16.bitmask': [VECTOR, 0x64],
};

function parse(text: string): List {
  const open: List[] = [];
  let list: List = [];
  for (const token of text.replace(/;;.*/g, '').match(/[()]|[^\s()]+/g) ?? []) {
    if (token === '(') {
      open.push(list);
      list = [];
    } else if (token === ')') {
      const done = list;
      list = open.pop() as List;
      list.push(done);
    } else list.push(token);
  }
  return list[0] as List;
}

/** LEB128. The signed form of a small positive number is a valid unsigned one too. */
function writeNumber(bytes: number[], value: number): number[] {
  let rest = value;
  for (; rest < -64 || rest > 63; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
  return bytes;
}

const sized = (bytes: number[]): number[] => writeNumber([], bytes.length).concat(bytes);
const vector = (items: number[][]): number[] => writeNumber([], items.length).concat(...items);
const quoted = (name: Expression): number[] => sized([...utf8Bytes(name.slice(1, -1) as string)]);
const named = (list: List, head: string): List[] => list.filter((item) => item[0] === head) as List[];
const typeOf = (declaration: List): number[] => [TYPES[declaration.at(-1) as string]];

function bodyOf(definition: List, functions: Expression[]): number[] {
  const locals = named(definition, 'local');
  const variables = [...named(definition, 'param'), ...locals].map((declaration) => declaration[1]);
  const code = vector(locals.map((local) => [1, ...typeOf(local)]));
  /** Innermost first. */
  const labels: Expression[] = [];

  function writeBlock(label: Expression, list: List, from: number): void {
    labels.unshift(label);
    writeOperands(list, from);
    labels.shift();
  }

  function writeOperands(list: List, from: number): void {
    for (let index = from; index < list.length; index++) write(list[index] as List);
  }

  function write(list: List): void {
    const name = list[0] as string;
    const immediate = typeof list[1] === 'string' ? list[1] : undefined;
    const opcode = OPCODES[name];
    if (name === 'if') {
      write(list[1] as List);
      code.push(opcode[0], NO_RESULT);
      writeBlock('', list[2] as List, 1);
      if (list.length > 3) code.push(OPCODES.else[0]);
      if (list.length > 3) writeBlock('', list[3] as List, 1);
      code.push(END);
    } else if (name === 'block' || name === 'loop') {
      code.push(opcode[0], NO_RESULT);
      writeBlock(list[1], list, 2);
      code.push(END);
    } else {
      writeOperands(list, immediate === undefined ? 1 : 2);
      code.push(...opcode);
      if (/\.(load|store)/.test(name))
        writeNumber(writeNumber(code, 0), Number(immediate?.slice('offset='.length) ?? 0));
      else if (name === 'i32.const') writeNumber(code, Number(immediate) | 0);
      else if (immediate !== undefined) {
        writeNumber(code, (name === 'call' ? functions : name[0] === 'b' ? labels : variables).indexOf(immediate));
      }
    }
  }

  for (const item of definition) if (typeof item !== 'string' && (item[0] as string) in OPCODES) write(item);
  code.push(END);
  return sized(code);
}

export function assemble(text: string): Uint8Array<ArrayBuffer> {
  const module = parse(text);
  const imports = named(module, 'import');
  const defined = named(module, 'func');
  const all = [...imports.map((entry) => entry[3] as List), ...defined];
  const [[, [, memoryName], pages]] = named(module, 'memory');
  const signature = (entry: List) => ['param', 'result'].flatMap((part) => vector(named(entry, part).map(typeOf)));
  const exports = all.flatMap((entry, index) => named(entry, 'export').map(([, name]) => [...quoted(name), 0, index]));
  const names = all.map((entry) => entry[1]);
  const sections: [id: number, items: number[][]][] = [
    [1, all.map((entry) => [0x60, ...signature(entry)])],
    [2, imports.map(([, from, name], index) => [...quoted(from), ...quoted(name), 0, index])],
    [3, defined.map((_, index) => [imports.length + index])],
    [5, [writeNumber([0], Number(pages))]],
    [7, [...exports, [...quoted(memoryName), 2, 0]]],
    [10, defined.map((entry) => bodyOf(entry, names))],
  ];
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return Uint8Array.from(header.concat(...sections.map(([id, items]) => [id].concat(sized(vector(items))))));
}
