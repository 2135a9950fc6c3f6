export const EMPTY_LIST: readonly never[] = [];

/**
 * For the many lists that end with one item or two: `push` would make room for 16 more. A longer list is changed in
 * place, so `list` must be `EMPTY_LIST` or the caller's own.
 */
export function appended<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list.length < 2) return list.length === 0 ? [item] : [list[0], item];
  (list as Item[]).push(item);
  return list;
}

export function addToGroup<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group === undefined) groups.set(key, [item]);
  else group.push(item);
}
