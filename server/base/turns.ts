/** Gives a function that runs pieces of work in the order in which they come, at most `width` at a time. */
export function takingTurns(width: number): <T>(work: () => Promise<T>) => Promise<T> {
  const queues: Promise<void>[] = Array.from({ length: width }, () => Promise.resolve());
  const nothing = () => {};
  return (work) => {
    const result = (queues.shift() as Promise<void>).then(work);
    queues.push(result.then(nothing, nothing));
    return result;
  };
}
