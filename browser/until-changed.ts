const ANY_CHANGE = { subtree: true, childList: true, attributes: true, characterData: true };

/** Remembers what `make` gives for a node, until the node or anything in it changes. */
export function untilChanged<T>(make: (node: Node) => T): (node: Node) => T {
  const kept = new WeakMap<Node, { value: T; observer: MutationObserver }>();
  const forget = (node: Node): void => {
    kept.get(node)?.observer.disconnect();
    kept.delete(node);
  };
  return (node) => {
    const known = kept.get(node);
    if (known?.observer.takeRecords().length === 0) return known.value;
    forget(node);
    const value = make(node);
    const observer = new MutationObserver(() => forget(node));
    observer.observe(node, ANY_CHANGE);
    kept.set(node, { value, observer });
    return value;
  };
}
