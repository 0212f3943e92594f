import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** On the global object, since the command starts it from another bundle. */
const EARLY = Symbol.for('ddpstar.earlyThread');
const shelf = globalThis as { [EARLY]?: Worker };

/** It does not keep the process alive. */
export function startThread(): Worker {
  const early = shelf[EARLY];
  shelf[EARLY] = undefined;
  if (early) return early;
  // The parent's flags, such as --input-type, may not suit a thread.
  const worker = new Worker(createRequire(import.meta.url).resolve('#threads/compute'), { execArgv: [] });
  worker.unref();
  return worker;
}

/** Starts the thread that `startThread` gives next. If it fails before that, it is forgotten. */
export function startEarlyThread(): void {
  const worker = (shelf[EARLY] = startThread());
  worker.once('error', () => (shelf[EARLY] = undefined));
}
