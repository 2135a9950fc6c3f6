/* What the idle machines of a thread hold between their runs is bounded in sum, however many stylesheets there are. */

import type { Tree } from '../../tree/tree.js';

/** A machine that weighs less is small beside its stylesheet, and is not counted. */
const LIGHT_BYTES = 1024 * 1024;
const MOST_BYTES = 64 * 1024 * 1024;

/** Something that keeps an idle machine, and can do without it. */
export interface MachineKeeper {
  dropMachine(): void;
}

/** The one idle tree whose buffers may have grown. The next run takes them over, whatever its stylesheet. */
let roomy: Tree | undefined;
/** With the weights of their machines, least recently used first. */
const keepers = new Map<MachineKeeper, number>();
let total = 0;

/** A run is about to use this tree, which is empty. */
export function lendBuffers(tree: Tree): void {
  if (roomy !== tree) roomy?.swapBuffers(tree);
  roomy = undefined;
}

/** The tree is empty again. */
export function returnBuffers(tree: Tree): void {
  // Runs overlap when one waits for a URL, or is started by another's extension function.
  roomy?.dropBuffers();
  roomy = tree;
}

/** Notes the bytes of a keeper's idle machine, apart from its tree's buffers; 0 if it has none. */
export function noteIdle(keeper: MachineKeeper, bytes: number): void {
  if (total === 0 && bytes < LIGHT_BYTES) return;
  total -= keepers.get(keeper) ?? 0;
  keepers.delete(keeper);
  if (bytes < LIGHT_BYTES) return;
  keepers.set(keeper, bytes);
  total += bytes;
  for (const oldest of keepers.keys()) {
    if (total <= MOST_BYTES) break;
    noteIdle(oldest, 0);
    oldest.dropMachine();
  }
}
