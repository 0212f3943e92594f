import type { Worker } from 'node:worker_threads';
import { unlessAborted } from '@ddpstar/bus/signals';
import { threadsThatFit } from '@ddpstar/game/address-space';
import { errorOf } from '@ddpstar/protocol/failure';
import { startThread } from './start-thread.ts';
import type { Reply, RunTask, TaskSetName, TaskSets, Timed } from './tasks.ts';

export interface Request {
  set: TaskSetName;
  /** Without one, the thread only loads the set. */
  task?: { name: string; input: unknown[] };
}

/** A table of up to this many agents is solved before a thread would have started. */
export const MOST_AGENTS_WITHOUT_THREADS = 15;
/** A list whose coalitions have up to this many members in all cannot keep a thread busy for long. */
export const MOST_MEMBERS_WITHOUT_THREADS = 300;

/** Each thread has its next task at hand, so that it never waits for a busy main thread. */
const TASKS_PER_THREAD = 2;
/** An abandoned task that runs on for this long is ended together with its thread. */
const ABANDONED_MILLISECONDS = 1000;

interface Task {
  request: Request;
  stop: AbortSignal;
  resolve(timed: Timed): void;
  reject(error: Error): void;
}

interface Thread {
  worker: Worker;
  tasks: Task[];
  watchdog?: NodeJS.Timeout;
}

/** Runs tasks in the order given, on threads that start when they are needed. */
export class ThreadPool {
  private readonly threads = new Set<Thread>();
  private queue: Task[] = [];

  readonly size: number;

  constructor(wanted: number) {
    this.size = Math.min(wanted, threadsThatFit());
  }

  /** Lets the threads load while the caller prepares their work. */
  warmUp(set?: TaskSetName, count = this.size): void {
    while (this.threads.size < Math.min(count, this.size)) this.addThread();
    if (set) for (const { worker } of this.threads) worker.postMessage({ set } satisfies Request);
  }

  /** A task rejects with the reason of its `stop` as soon as that aborts. */
  runnerOf<Name extends TaskSetName>(set: Name): RunTask<TaskSets[Name]> {
    return (name, input, stop) => this.run({ set, task: { name, input } }, stop) as Promise<never>;
  }

  /** An idle thread keeps every table that it has seen alive until it collects garbage, which may be never. */
  endIdleThreads(): void {
    for (const thread of this.threads) if (thread.tasks.every(({ stop }) => stop.aborted)) this.endThread(thread);
  }

  private run(request: Request, stop: AbortSignal): Promise<Timed> {
    const answer = new Promise<Timed>((resolve, reject) => this.queue.push({ request, stop, resolve, reject }));
    this.dispatch();
    return unlessAborted(answer, stop).finally(() => {
      if (stop.aborted) for (const thread of this.threads) this.watch(thread);
    });
  }

  private dispatch(): void {
    this.queue = this.queue.filter(({ stop }) => !stop.aborted);
    while (this.queue.length > 0) {
      let thread = [...this.threads].sort((a, b) => a.tasks.length - b.tasks.length).at(0);
      if (!thread || (thread.tasks.length > 0 && this.threads.size < this.size)) thread = this.addThread();
      // The last tasks are not handed out early, since another thread may be free sooner.
      if (thread.tasks.length >= (this.queue.length > this.size ? TASKS_PER_THREAD : 1)) return;
      const [task] = this.queue.splice(0, 1);
      thread.tasks.push(task);
      thread.worker.ref();
      thread.worker.postMessage(task.request);
    }
  }

  private addThread(): Thread {
    const worker = startThread();
    const thread: Thread = { worker, tasks: [] };
    this.threads.add(thread);
    worker.on('message', (reply: Reply) => this.finish(thread, reply));
    worker.on('error', (error) => {
      thread.tasks.shift()?.reject(new Error(`a compute thread died: ${error.message}`));
      this.endThread(thread);
    });
    worker.unref();
    return thread;
  }

  private finish(thread: Thread, reply: Reply): void {
    const task = thread.tasks.shift();
    if ('outcome' in reply) task?.reject(errorOf(reply));
    // Node reads on while a port has messages, so threads that outrun this one would hold off signals.
    else setImmediate(() => task?.resolve(reply));
    clearTimeout(thread.watchdog);
    thread.watchdog = undefined;
    this.watch(thread);
    if (thread.tasks.length === 0) thread.worker.unref();
    this.dispatch();
  }

  private watch(thread: Thread): void {
    if (!thread.tasks[0]?.stop.aborted) return;
    thread.watchdog ??= setTimeout(() => this.endThread(thread), ABANDONED_MILLISECONDS).unref();
  }

  private endThread(thread: Thread): void {
    if (!this.threads.delete(thread)) return;
    clearTimeout(thread.watchdog);
    void thread.worker.terminate();
    this.queue.unshift(...thread.tasks.splice(0));
    this.dispatch();
  }
}
