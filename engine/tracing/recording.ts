import type { Value } from '../core/machine/function-definition.js';
import type { Machine } from '../core/machine/machine.js';
import { isNodes, stringOf } from '../core/values/conversions.js';
import type { LiteralTag, LiteralText, Output } from '../output/output.js';
import { Fragment } from '../runtime/results/fragment.js';
import type { Name } from '../tree/names.js';
import { Callers } from './callers.js';
import { isText, type Origin, originsOfTree, type Part, partsOfNode } from './parts.js';

/** A run records no more parts than this, those in variables included. */
const MOST_PARTS = 400_000;

/** What one traced run knows besides its outputs. */
export class Recording {
  /** For each node that exsl:node-set() has made of a variable. */
  readonly origins = new Map<number, Origin>();
  /** The variable, or the node in a value of unknown type, whose text was last asked for since an instruction began. */
  lastRead: RecordedFragment | number | undefined = undefined;
  readonly noCallers = new Callers();
  /** Negative once parts have been left out. */
  room = MOST_PARTS;

  constructor(readonly machine: Machine) {}

  readonly takeRoom = (): void => void this.room--;

  /** The node of a document that a node goes back to, through any number of variables. */
  sourceOf(node: number): number {
    return this.origins.get(node)?.node ?? node;
  }
}

/** Stands in for `stringOf`, which reads a value whose type is not known when code is generated, such as a parameter. */
export function recordedStringOf(machine: Machine, value: Value): string {
  if (typeof value === 'object' && isNodes(value)) machine.part(Recording).lastRead = value[0];
  return stringOf(machine, value);
}

/** A variable's value, which remembers where its parts came from. */
export class RecordedFragment extends Fragment {
  readonly parts: Part[] = [];
  private readonly recording: Recording;
  private isMapped = false;

  constructor(machine: Machine, text: string) {
    super(machine, text);
    this.recording = machine.part(Recording);
  }

  override get string(): string {
    this.recording.lastRead = this;
    return super.string;
  }

  override root(): number {
    const root = super.root();
    const { origins, machine, room } = this.recording;
    if (!this.isMapped && room >= 0) {
      for (const [node, origin] of originsOfTree(machine.tree, root, this.parts)) origins.set(node, origin);
    }
    this.isMapped = true;
    return root;
  }

  override copyTo(out: Output): void {
    if (out instanceof RecordingOutput && this.parts.length > 0) {
      super.copyTo(out.target);
      out.adopt(this.parts);
    } else super.copyTo(out);
  }
}

/**
 * An output as one instruction sees it: it passes everything on, and notes each part as that instruction's. Since
 * every instruction has its own, nothing has to be undone when one ends, and tail calls stay what they are.
 */
export class RecordingOutput implements Output {
  constructor(
    protected readonly recording: Recording,
    readonly target: Output,
    /** Undefined for a further result, which is not traced. */
    protected readonly parts: Part[] | undefined,
    private readonly own: Origin,
  ) {}

  protected get origin(): Origin {
    return this.own;
  }

  /** Generated code calls this as an instruction begins. */
  static open(machine: Machine, out: Output, instruction: number, node: number): Output {
    const recording = machine.part(Recording);
    if (recording.room < 0) return out;
    const outer = out instanceof RecordingOutput ? out.origin.callers : recording.noCallers;
    const callers = outer.entering(instruction, recording.takeRoom);
    const origin = { instruction, node: recording.sourceOf(node), copier: 0, callers };
    recording.lastRead = undefined;
    if (out instanceof RecordingOutput) return new RecordingOutput(recording, out.target, out.parts, origin);
    return new RecordingOutput(recording, out, out instanceof RecordedFragment ? out.parts : undefined, origin);
  }

  /** Notes parts that this instruction takes out of a variable. */
  adopt(parts: readonly Part[]): void {
    if (this.recording.room < 0) return;
    for (const { kind, name, value, origin } of parts) this.note(kind, name, value, this.copied(origin));
  }

  startElement(name: Name): void {
    this.target.startElement(name);
    this.note('start', name.text, '');
  }

  startLiteral(tag: LiteralTag): void {
    this.target.startLiteral(tag);
    this.note('start', tag.name.text, '');
    for (const [name, value] of tag.attributes) this.note('attribute', name.text, value);
  }

  startCopy(element: number): void {
    this.target.startCopy(element);
    this.note('start', this.recording.machine.tree.name(element).text, '', this.originOf(element));
  }

  endElement(): void {
    this.target.endElement();
    this.note('end', '', '');
  }

  attribute(name: Name, value: string): boolean {
    const isAdded = this.target.attribute(name, value);
    if (isAdded) this.note('attribute', name.text, value, this.originOfText(value));
    return isAdded;
  }

  attributeFrom(name: Name, node: number): boolean {
    const isAdded = this.target.attributeFrom(name, node);
    if (isAdded) this.note('attribute', name.text, this.recording.machine.tree.stringValue(node), this.originOf(node));
    return isAdded;
  }

  namespace(prefix: string, uri: string): boolean {
    return this.target.namespace(prefix, uri);
  }

  text(value: string): void {
    this.target.text(value);
    this.noteText('text', value);
  }

  literalText(literal: LiteralText): void {
    this.target.literalText(literal);
    this.note('text', '', literal.text);
  }

  textFrom(node: number): void {
    this.target.textFrom(node);
    this.note('text', '', this.recording.machine.tree.stringValue(node), this.originOf(node));
  }

  rawText(value: string): void {
    this.target.rawText(value);
    this.noteText('raw', value);
  }

  comment(value: string | undefined): void {
    this.target.comment(value);
    this.note('comment', value === undefined ? 'hidden' : '', value ?? '');
  }

  instruction(target: string, value: string): void {
    this.target.instruction(target, value);
    this.note('instruction', target, value);
  }

  copy(top: number): void {
    this.target.copy(top);
    if (this.recording.room < 0) return;
    for (const { kind, name, value, node } of partsOfNode(this.recording.machine.tree, top)) {
      this.note(kind, name, value, this.originOf(node));
    }
  }

  /** Text that is the whole of a variable keeps the origins that it has there. */
  private noteText(kind: 'text' | 'raw', value: string): void {
    const variable = this.recording.lastRead;
    const isWhole = typeof variable === 'object' && variable.parts.length > 0 && variable.string === value;
    if (!isWhole) this.note(kind, '', value, this.originOfText(value));
    else if (this.recording.room >= 0) this.adopt(variable.parts.filter(isText).map((part) => ({ ...part, kind })));
  }

  /** Text that is the whole of the node that was just read comes from that node. */
  protected originOfText(value: string): Origin {
    const { lastRead: node, machine } = this.recording;
    return typeof node === 'number' && machine.tree.stringValue(node) === value ? this.originOf(node) : this.origin;
  }

  private copied(origin: Origin): Origin {
    const { instruction, callers } = this.origin;
    return { ...origin, copier: instruction, callers: callers.joining(origin.callers) };
  }

  protected originOf(node: number): Origin {
    const earlier = this.recording.origins.get(node);
    if (earlier !== undefined) return this.copied(earlier);
    return node === 0 ? this.origin : { ...this.origin, node };
  }

  private note(kind: Part['kind'], name: string, value: string, origin = this.origin): void {
    if (value === '' && isText({ kind })) return;
    if (this.parts !== undefined && --this.recording.room >= 0) this.parts.push({ kind, name, value, origin });
  }
}
