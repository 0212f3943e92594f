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

/** Settles like `promise`, or rejects with the signal's reason if that aborts first. */
export function abortable<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
