export type Id = string | number | boolean;

export interface Leaf {
  readonly id: Id;
}

/** A persistent hash trie. A branch holds a bit for each child that it has, and then those children. */
export type Trie<Value extends Leaf> = Value | Branch<Value> | undefined;
type Branch<Value> = [present: number, ...children: (Value | Branch<Value>)[]];

const LEVEL_BITS = 4;
const LEVEL_MASK = (1 << LEVEL_BITS) - 1;
/** Below this level the hash is used up, and a branch is a plain list. */
const HASH_BITS = 28;
/** No document can be written so that its keys collide. Nothing that a user sees depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hashOf(id: Id): number {
  if (typeof id === 'number' && (id | 0) === id) return mix(SEED, id);
  const text = typeof id === 'string' ? id : `${id}`;
  let hash = SEED;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

function countBits(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x5555);
  const fours = (pairs & 0x3333) + ((pairs >> 2) & 0x3333);
  const eights = (fours + (fours >> 4)) & 0x0f0f;
  return (eights + (eights >> 8)) & 0x1f;
}

const bitAt = (hash: number, shift: number): number => 1 << ((hash >>> shift) & LEVEL_MASK);

export function findLeaf<Value extends Leaf>(trie: Trie<Value>, id: Id): Value | undefined {
  const hash = Array.isArray(trie) ? hashOf(id) : 0;
  let node = trie;
  for (let shift = 0; Array.isArray(node); shift += LEVEL_BITS) {
    if (shift === HASH_BITS) return leavesOf(node).find((leaf) => leaf.id === id);
    const bit = bitAt(hash, shift);
    if ((node[0] & bit) === 0) return undefined;
    node = node[1 + countBits(node[0] & (bit - 1))] as Trie<Value>;
  }
  return node !== undefined && node.id === id ? node : undefined;
}

function insert<Value extends Leaf>(
  node: Value | Branch<Value>,
  leaf: Value,
  hash: number,
  shift: number,
): Value | Branch<Value> {
  if (!Array.isArray(node) && node.id === leaf.id) return leaf;
  if (shift === HASH_BITS) return [0, leaf, ...leavesOf(node).filter(({ id }) => id !== leaf.id)];
  const branch: Branch<Value> = Array.isArray(node) ? node : [bitAt(hashOf(node.id), shift), node];
  const bit = bitAt(hash, shift);
  const place = 1 + countBits(branch[0] & (bit - 1));
  if (branch[0] & bit) {
    const copy = branch.slice() as Branch<Value>;
    copy[place] = insert(branch[place] as Value | Branch<Value>, leaf, hash, shift + LEVEL_BITS);
    return copy;
  }
  const longer = new Array(branch.length + 1) as Branch<Value>;
  longer[0] = branch[0] | bit;
  for (let index = 1; index < branch.length; index++) longer[index < place ? index : index + 1] = branch[index];
  longer[place] = leaf;
  return longer;
}

/** A trie that has the leaf, in place of any other with its id. */
export function withLeaf<Value extends Leaf>(trie: Trie<Value>, leaf: Value): Trie<Value> {
  return trie === undefined ? leaf : insert(trie, leaf, hashOf(leaf.id), 0);
}

/** In no set order. */
export function leavesOf<Value extends Leaf>(trie: Trie<Value>, leaves: Value[] = []): Value[] {
  if (Array.isArray(trie)) for (let index = 1; index < trie.length; index++) leavesOf(trie[index] as Value, leaves);
  else if (trie !== undefined) leaves.push(trie);
  return leaves;
}
