import type { Machine } from '../../core/machine/machine.js';
import type { Output } from '../../output/output.js';
import type { Item } from '../../xdm/items.js';
import { Builder } from '../../xdm/nodes/builder.js';
import { keepTrees } from '../../xpath3/runtime/temporaries.js';
import { type Origin, originsOfTree, type Part } from '../parts.js';
import { Recording, RecordingOutput } from '../recording.js';

/** The instruction that is running. A receiver has state, so here instructions share one output, which asks this. */
export class Cursor {
  origin: Origin;
  readonly recording: Recording;

  constructor(machine: Machine) {
    this.recording = machine.part(Recording);
    this.origin = { instruction: 0, node: machine.sourceRoot, copier: 0, callers: this.recording.noCallers };
  }

  /** Returns the origin to go back to. Where the context item is no node, the last node still counts. */
  enter(instruction: number, item?: Item): Origin {
    const { origin: outer, recording } = this;
    if (recording.room < 0) return outer;
    const node = typeof item === 'number' && item !== 0 ? recording.sourceOf(item) : outer.node;
    this.origin = { instruction, node, copier: 0, callers: outer.callers.entering(instruction, recording.takeRoom) };
    recording.lastRead = undefined;
    this.keepTrees();
    return outer;
  }

  /** Origins know nodes by their numbers, so no tree is freed for as long as there is room to record. */
  keepTrees(): void {
    if (this.recording.room >= 0) keepTrees(this.recording.machine);
  }
}

/** Notes each part as that of the instruction that is running. */
export class SharedOutput extends RecordingOutput {
  constructor(
    protected readonly cursor: Cursor,
    target: Output,
    parts: Part[],
  ) {
    super(cursor.recording, target, parts, cursor.origin);
  }

  protected override get origin(): Origin {
    this.cursor.keepTrees();
    return this.cursor.origin;
  }
}

type TreeMaking = Pick<Builder, 'begin' | 'finish' | 'leaf' | 'startDocument' | 'keepNamespaces'>;

/** The builder as one receiver sees it. Each node that it makes remembers where it came from. */
export class RecordingBuilder extends SharedOutput implements TreeMaking {
  private readonly builder: Builder;

  constructor(
    machine: Machine,
    private readonly built: Part[] = [],
  ) {
    super(machine.part(Cursor), machine.part(Builder), built);
    this.builder = machine.part(Builder);
  }

  begin(): void {
    this.built.length = 0;
    this.builder.begin();
  }

  finish(uri: string): number {
    const { origins, machine, room } = this.recording;
    const root = this.builder.finish(uri);
    if (room < 0) return root;
    for (const [node, origin] of originsOfTree(machine.tree, root, this.built)) origins.set(node, origin);
    if (!origins.has(root)) origins.set(root, this.origin);
    this.cursor.keepTrees();
    return root;
  }

  leaf(type: number, label: number, value: string, uri?: string): number {
    const node = this.builder.leaf(type, label, value, uri);
    if (--this.recording.room >= 0) this.recording.origins.set(node, this.originOfText(value));
    this.cursor.keepTrees();
    return node;
  }

  startDocument(): void {
    this.builder.startDocument();
  }

  keepNamespaces(): void {
    this.builder.keepNamespaces();
  }
}
