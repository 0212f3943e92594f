import { setMaxListeners } from 'node:events';

/** A controller that also aborts with its parent. Unlike `AbortSignal.any` in Node 20, it lets go once it has aborted. */
export function childController(parent?: AbortSignal): AbortController {
  const child = new AbortController();
  setMaxListeners(0, child.signal);
  if (parent?.aborted) child.abort(parent.reason);
  else parent?.addEventListener('abort', () => child.abort(parent.reason), { once: true, signal: child.signal });
  return child;
}

/** Runs `act` with a signal that aborts with the parent, and in any case once `act` has ended. */
export async function withScope<Value>(
  parent: AbortSignal | undefined,
  act: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const scope = childController(parent);
  try {
    return await act(scope.signal);
  } finally {
    scope.abort();
  }
}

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
