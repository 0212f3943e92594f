/** Time is injected, so that leases and time-outs are tested without waiting. */
export interface Clock {
  /** Milliseconds since the Unix epoch. */
  now(): number;
  /** Calls `act` once after the delay, unless the returned function is called first. */
  after(milliseconds: number, act: () => void): () => void;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  after(milliseconds, act) {
    const timer = setTimeout(act, milliseconds);
    return () => clearTimeout(timer);
  },
};

export function every(clock: Clock, milliseconds: number, signal: AbortSignal, act: () => void): void {
  if (signal.aborted) return;
  const tick = (): void => {
    cancel = clock.after(milliseconds, tick);
    act();
  };
  let cancel = clock.after(milliseconds, tick);
  signal.addEventListener('abort', () => cancel(), { once: true });
}

/** Rejects with the signal's reason if that aborts first. */
export function sleep(clock: Clock, milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      cancel();
      reject(signal?.reason as Error);
    };
    const cancel = clock.after(milliseconds, () => {
      signal?.removeEventListener('abort', abort);
      resolve();
    });
    signal?.addEventListener('abort', abort, { once: true });
  });
}
