import { Tree } from '../../engine/documents.js';
import { treeToJson } from '../../engine/formats/json/writer.js';
import { numberToString } from '../../engine/host.js';
import {
  BETWEEN_VALUES,
  CsvWriter,
  elementOf,
  Fields,
  LINE_END,
  type SplitRecord,
  unescapeName,
} from '../../engine/records.js';
import { invalidArgument, toXsltError } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import { Spool } from '../files/spool.js';
import type { RowOptions, SplitInput } from '../options/host-types.js';
import type { Call } from '../sources/call.js';
import { type Cell, Columns } from './columns.js';
import { CHUNK_BYTES, type RecordConsumer, RecordReader } from './records.js';
import { FileTarget, type Target } from './targets.js';

/** The tree is replaced when the names that it has seen take this many bytes. */
const HEAVIEST_NAMES = 16 * 1024 * 1024;
/** Ends a row whose width is not final. No XML text holds it. */
const OPEN_END = '\0';

function csvText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isNaN(cell) ? '' : numberToString(cell);
  return typeof cell === 'object' ? cell.join(BETWEEN_VALUES) : `${cell}`;
}

/** The key that the record would have, and goes without. */
const keyOf = (tree: Tree, element: number): string => unescapeName(tree.name(element).text);

const jsonText = (cell: Cell): string =>
  JSON.stringify(typeof cell === 'object' && cell.length < 2 ? (cell[0] ?? null) : cell);

/**
 * Writes the records of some inputs as one table. A CSV whose columns come from the records has no header until the
 * last of them is read, so its rows wait in a spool, and the early ones are then filled out.
 */
export class Rows implements RecordConsumer {
  private readonly csv: CsvWriter | undefined;
  private readonly names: readonly string[];
  private readonly keys: readonly string[];
  private readonly fields = new Fields();
  private readonly spool: Spool | undefined;
  /** The number of cells in the rows of each piece of the spool. */
  private readonly widths: number[] = [];
  private tree: Tree;
  private columns: Columns | undefined = undefined;
  private pending = '';
  private pendingWidth = 0;

  constructor(
    private readonly call: Call,
    private readonly options: RowOptions,
    private readonly target: Target,
  ) {
    this.csv = options.format === 'csv' ? new CsvWriter(options.separator) : undefined;
    this.names = options.columns?.map(([name]) => name) ?? [];
    const repeated = this.names.find((name, index) => this.names.indexOf(name) < index);
    if (repeated !== undefined) throw invalidArgument(`two columns are named ${repeated}`);
    this.keys = this.names.map((name) => `${JSON.stringify(name)}:`);
    this.spool = this.csv && this.names.length === 0 ? new Spool() : undefined;
    if (this.csv && this.names.length > 0) this.pending = this.csv.row(this.names) + LINE_END;
    this.tree = new Tree(undefined, call.limits);
  }

  /** Resolves to the number of records. */
  async perform(inputs: readonly SplitInput[]): Promise<number> {
    const { call, options, target } = this;
    try {
      let records = 0;
      for (const input of inputs) {
        const reader = new RecordReader(input, options, call);
        await reader.read(this);
        records += reader.count;
      }
      call.phase = 'output';
      this.pause();
      this.writeSpool();
      target.finish();
      if (target instanceof FileTarget) target.file.commit();
      return records;
    } catch (error) {
      if (target instanceof FileTarget) target.file.abort();
      throw toXsltError(error, call.phase);
    } finally {
      this.spool?.close();
    }
  }

  *take(record: SplitRecord): Steps<void> {
    const line = yield* this.call.attempt(() => this.lineOf(record));
    if (this.fields.count !== this.pendingWidth || this.pending.length >= CHUNK_BYTES) this.pause();
    this.pendingWidth = this.fields.count;
    this.pending += line;
  }

  pause(): void {
    if (this.pending === '') return;
    if (this.spool === undefined) this.target.write(Buffer.from(this.pending));
    else {
      this.spool.add(this.pending);
      this.widths.push(Math.max(1, this.pendingWidth));
    }
    this.pending = '';
  }

  private lineOf(record: SplitRecord): string {
    const { call, csv } = this;
    if (this.tree.names.weight > HEAVIEST_NAMES) {
      this.tree = new Tree(undefined, call.limits);
      this.columns = undefined;
    }
    const { tree } = this;
    tree.clear();
    call.phase = 'source';
    const element = elementOf(record, tree, record.read(tree, call));
    call.phase = 'transform';
    if (this.names.length === 0) {
      if (csv !== undefined) return csv.row(this.fields.valuesOf(tree, element)) + OPEN_END;
      return `${treeToJson(tree, element, { ...call.settings.options.json, root: keyOf(tree, element) }, false)}\n`;
    }
    this.columns ??= new Columns(tree, element, this.options, call);
    const cells = this.columns.cellsOf(element);
    if (csv !== undefined) return csv.row(cells.map(csvText)) + LINE_END;
    return `{${cells.map((cell, index) => this.keys[index] + jsonText(cell)).join(',')}}\n`;
  }

  private writeSpool(): void {
    const { csv, spool, fields, target } = this;
    if (csv === undefined || spool === undefined || fields.count === 0) return;
    target.write(Buffer.from(csv.row(fields.headings) + LINE_END));
    let index = 0;
    for (const piece of spool) {
      const ending = csv.separator.repeat(fields.count - this.widths[index++]) + LINE_END;
      for (const rows of batchesOf(piece.split(OPEN_END).slice(0, -1), CHUNK_BYTES / ending.length)) {
        target.write(Buffer.from(rows.join(ending) + ending));
      }
    }
  }
}

/** Filling out many short rows of a wide table at once would take much memory. */
function* batchesOf(rows: string[], most: number): Generator<string[]> {
  const size = Math.ceil(most);
  for (let start = 0; start < rows.length; start += size) yield rows.slice(start, start + size);
}
