const SHORT_RANGE = 12;

function insertionSort(order: Int32Array, ranks: Float64Array, start: number, end: number): void {
  for (let index = start + 1; index < end; index++) {
    const item = order[index];
    const rank = ranks[item];
    let slot = index;
    for (; slot > start && ranks[order[slot - 1]] > rank; slot--) order[slot] = order[slot - 1];
    order[slot] = item;
  }
}

/** Puts the items in a range of `order` in the order of their ranks. It is stable. `spare` is as long as `order`. */
export function mergeSort(order: Int32Array, spare: Int32Array, ranks: Float64Array, start: number, end: number): void {
  if (end - start <= SHORT_RANGE) {
    insertionSort(order, ranks, start, end);
    return;
  }
  const middle = (start + end) >> 1;
  mergeSort(order, spare, ranks, start, middle);
  mergeSort(order, spare, ranks, middle, end);
  if (ranks[order[middle - 1]] <= ranks[order[middle]]) return;
  for (let index = start; index < middle; index++) spare[index] = order[index];
  for (let left = start, right = middle, slot = start; left < middle; slot++) {
    order[slot] = right < end && ranks[order[right]] < ranks[spare[left]] ? order[right++] : spare[left++];
  }
}
