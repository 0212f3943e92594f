import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { onAbort } from '@ddpstar/bus/signals';
import { machineMemory } from '@ddpstar/game/limits';
import { formatBytes } from '@ddpstar/game/text';
import type { Progress } from '@ddpstar/protocol/result';
import { Refusal, refusal } from '../refusal.ts';
import type { FromThread, TaskInput, TaskName, TaskOutput, TaskSettings, ThreadData, ToThread } from './tasks.ts';

export interface TaskControl {
  signal: AbortSignal;
  wrapUp?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** What a task gets to close its value function before its thread is ended. */
const TIDY_MILLISECONDS = 1000;
const WATCH_MILLISECONDS = 25;

/** Runs each task on a new thread, whose memory is freed with it. */
export class Threads {
  /** How to end each thread at once, oldest first. */
  private readonly running = new Set<(reason: Error) => void>();
  private watch?: NodeJS.Timeout;

  constructor(private readonly settings: TaskSettings) {}

  /** Settles only once the thread has ended, so that its files may then be removed. */
  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { signal, wrapUp, onProgress }: TaskControl,
  ): Promise<TaskOutput<Name>> {
    signal.throwIfAborted();
    const worker = new Worker(createRequire(import.meta.url).resolve('#threads/http'), {
      workerData: { name, input, settings: this.settings } satisfies ThreadData,
      execArgv: [],
      // Some allocations past V8's own limit abort the whole process, so that must not be the first to be reached.
      resourceLimits: { maxOldGenerationSizeMb: Math.ceil(machineMemory() / 2 ** 19) },
    });
    let outcome: { output: unknown } | { error: unknown } | undefined;
    let termination: Promise<number> | undefined;
    const end = (ending: typeof outcome): void => {
      outcome ??= ending;
      termination ??= worker.terminate();
    };
    const fail = (error: Error): void => end({ error });
    const tell = (request: ToThread): void => worker.postMessage(request);
    worker.on('error', fail).on('message', (message: FromThread) => {
      if ('progress' in message) onProgress?.(message.progress);
      else end('output' in message ? message : { error: new Refusal(message.problem) });
    });
    if (wrapUp) onAbort(wrapUp, () => tell('wrapUp'));
    const forget = onAbort(signal, () => {
      outcome ??= { error: signal.reason };
      tell('abort');
      setTimeout(() => end(outcome), TIDY_MILLISECONDS).unref();
    });

    this.running.add(fail);
    this.watch ??= setInterval(() => this.checkMemory(), WATCH_MILLISECONDS);
    await new Promise((resolve) => worker.once('exit', resolve));
    forget();
    this.running.delete(fail);
    if (this.running.size === 0) this.watch = void clearInterval(this.watch);
    if (outcome && 'output' in outcome) return outcome.output as TaskOutput<Name>;
    throw outcome ? outcome.error : new Error('its thread ended without an answer');
  }

  /** Tables and WebAssembly lie outside any thread's heap, so only the process's total shows them. The newest yields. */
  private checkMemory(): void {
    const { memory } = this.settings;
    if (process.memoryUsage.rss() <= memory) return;
    const reason = `the server ran out of memory (its --memory is ${formatBytes(memory)}): try a smaller game, or again when it is less busy`;
    [...this.running].at(-1)?.(refusal(503, reason));
  }
}
