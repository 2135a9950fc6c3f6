import { limitExceeded } from '../../base/limits.js';
import type { ResultFragment } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { TreeOutput } from '../../core/results/tree-output.js';
import type { LiteralTag, LiteralText, Output } from '../../output/output.js';
import { Kind, ValueFlag } from '../../tree/kind.js';
import type { Name } from '../../tree/names.js';
import { DiscardingOutput } from './discarding-output.js';

/** Each event is this, then two operands. */
enum Event {
  Text,
  RawText,
  StartElement,
  StartLiteral,
  StartCopy,
  EndElement,
  Attribute,
  Namespace,
  Comment,
  Instruction,
  Copy,
  Fragment,
}

const EVENT_SIZE = 3;

/**
 * A result tree fragment. It is a string until it gets structure, and then a list of the calls that made it, which
 * refers to copied nodes and other fragments without copying them. It becomes nodes only if they are asked for.
 */
export class Fragment implements Output, ResultFragment {
  /** The text since the last event. */
  private tail: string;
  private events: unknown[] | undefined = undefined;
  private inStartTag = false;
  /** The nodes and characters that it would take as a tree. */
  private nodes = 0;
  private characters = 0;
  private knownString: string | undefined = undefined;
  private knownRoot = 0;

  constructor(
    private readonly machine: Machine,
    text: string,
  ) {
    this.tail = text;
  }

  get hasStructure(): boolean {
    return this.events !== undefined;
  }

  get string(): string {
    if (this.events === undefined) return this.tail;
    this.knownString ??= this.collectText(true).text;
    return this.knownString;
  }

  /** The text that is in no element, and whether there are other nodes. */
  topLevelText(): { text: string; skipped: boolean } {
    return this.collectText(false);
  }

  root(): number {
    if (this.knownRoot === 0) {
      const output = new TreeOutput(this.machine.tree, this.machine.habits.serialization);
      this.copyTo(output);
      this.knownRoot = output.finish();
      this.machine.tree.documentOf(this.knownRoot).isTemporary = true;
    }
    return this.knownRoot;
  }

  copyTo(out: Output): void {
    if (this.events === undefined) out.text(this.tail);
    else if (!(out instanceof Fragment)) this.replay(out, false);
    else {
      out.characters += this.characters + this.tail.length;
      out.record(Event.Fragment, this, undefined, false, this.nodes);
    }
  }

  startElement(name: Name): void {
    this.record(Event.StartElement, name, undefined, true, 1);
  }

  startLiteral(tag: LiteralTag): void {
    this.record(Event.StartLiteral, tag, undefined, true, 1);
  }

  startCopy(element: number): void {
    this.record(Event.StartCopy, element, undefined, true, 1);
  }

  endElement(): void {
    this.record(Event.EndElement, undefined, undefined, false, 0);
  }

  attribute(name: Name, value: string): boolean {
    if (this.inStartTag) this.record(Event.Attribute, name, value, true, 1);
    return this.inStartTag;
  }

  attributeFrom(name: Name, node: number): boolean {
    return this.attribute(name, this.machine.tree.stringValue(node));
  }

  namespace(prefix: string, uri: string): boolean {
    if (this.inStartTag) this.record(Event.Namespace, prefix, uri, true, 1);
    return this.inStartTag;
  }

  text(value: string): void {
    if (value === '') return;
    this.inStartTag = false;
    this.tail += value;
    const { limits } = this.machine;
    if (this.characters + this.tail.length > limits.stringLength) throw limitExceeded('stringLength', limits);
  }

  literalText(literal: LiteralText): void {
    this.text(literal.text);
  }

  textFrom(node: number): void {
    this.text(this.machine.tree.stringValue(node));
  }

  rawText(value: string): void {
    this.characters += value.length;
    if (value !== '') this.record(Event.RawText, value, undefined, false, 1);
  }

  comment(value: string | undefined): void {
    this.record(Event.Comment, value, undefined, false, 1);
  }

  instruction(target: string, value: string): void {
    this.record(Event.Instruction, target, value, false, 1);
  }

  copy(node: number): void {
    const { tree } = this.machine;
    const nodes = tree.end[node] - node;
    if (tree.type[node] === Kind.Text && (tree.extra[node] & ValueFlag.Raw) === 0) this.text(tree.value(node));
    else if (tree.type[node] !== Kind.Root || nodes > 1) this.record(Event.Copy, node, undefined, false, nodes);
  }

  private record(event: Event, first: unknown, second: unknown, inStartTag: boolean, nodes: number): void {
    const { machine, tail } = this;
    this.events ??= [];
    if (tail !== '') {
      this.events.push(Event.Text, tail, undefined);
      this.characters += tail.length;
      this.tail = '';
    }
    this.events.push(event, first, second);
    this.inStartTag = inStartTag;
    this.nodes += nodes;
    if (this.nodes > machine.fragmentLimit) throw limitExceeded('fragmentNodes', machine.limits);
    if (this.characters > machine.limits.stringLength) throw limitExceeded('stringLength', machine.limits);
  }

  private collectText(inElements: boolean): { text: string; skipped: boolean } {
    const output = new DiscardingOutput(this.machine.tree, inElements);
    this.replay(output, inElements);
    return { text: output.kept, skipped: output.skipped };
  }

  /** Fragments can be nested very deeply, so this keeps its own stack. */
  private replay(out: Output, onlyText: boolean): void {
    const suspended: [Fragment, number][] = [];
    let fragment: Fragment = this;
    for (let index = 0; ; ) {
      const events = fragment.events as unknown[];
      if (index === events.length) {
        out.text(fragment.tail);
        const outer = suspended.pop();
        if (outer === undefined) return;
        [fragment, index] = outer;
        continue;
      }
      const event = events[index] as Event;
      const operand = events[index + 1];
      index += EVENT_SIZE;
      if (event !== Event.Fragment) play(out, event, operand as never, events[index - 1] as string);
      else if (onlyText && (operand as Fragment).knownString !== undefined) out.text((operand as Fragment).string);
      else {
        suspended.push([fragment, index]);
        fragment = operand as Fragment;
        index = 0;
      }
    }
  }
}

/** What saxon:expression() gives. saxon:eval() needs only its text, since the machine keeps what it compiles. */
export class StoredExpression extends Fragment {}

function play(out: Output, event: Event, first: never, second: string): unknown {
  switch (event) {
    case Event.Text:
      return out.text(first);
    case Event.RawText:
      return out.rawText(first);
    case Event.StartElement:
      return out.startElement(first);
    case Event.StartLiteral:
      return out.startLiteral(first);
    case Event.StartCopy:
      return out.startCopy(first);
    case Event.EndElement:
      return out.endElement();
    case Event.Attribute:
      return out.attribute(first, second);
    case Event.Namespace:
      return out.namespace(first, second);
    case Event.Comment:
      return out.comment(first);
    case Event.Instruction:
      return out.instruction(first, second);
    default:
      return out.copy(first);
  }
}
