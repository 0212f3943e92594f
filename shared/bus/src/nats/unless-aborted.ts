const listeners = new WeakMap<AbortSignal, Set<() => void>>();

/** Not a closure in `onAbort`, which would keep the first waiter, and the job behind it, as long as the signal. */
const callAll = (acts: Set<() => void>): void => acts.forEach((each) => each());

/** Returns a function that undoes it. Any number of waiters share one listener, so Node sees no leak on the signal. */
export function onAbort(signal: AbortSignal, act: () => void): () => void {
  const acts = listeners.get(signal) ?? new Set();
  if (!listeners.has(signal)) {
    listeners.set(signal, acts);
    signal.addEventListener('abort', callAll.bind(undefined, acts), { once: true });
  }
  acts.add(act);
  return () => acts.delete(act);
}

/** Settles like `work`, or rejects with the reason of the first signal to abort. Leaves nothing on the signals. */
export function unlessAborted<T>(work: Promise<T>, ...signals: (AbortSignal | undefined)[]): Promise<T> {
  const undo: (() => void)[] = [];
  return new Promise<T>((resolve, reject) => {
    work.then(resolve, reject);
    for (const signal of signals) {
      signal?.throwIfAborted();
      if (signal) undo.push(onAbort(signal, () => reject(signal.reason as Error)));
    }
  }).finally(() => undo.forEach((each) => each()));
}
