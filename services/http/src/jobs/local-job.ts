import { readFile } from 'node:fs/promises';
import { unlessAborted } from '@ddpstar/bus/signals';
import type { Progress } from '@ddpstar/protocol/result';
import { newJobId } from '@ddpstar/protocol/subjects';
import type { JobSummary, Problem } from '../api/replies.ts';
import { fileIn, type FileKind, type Folder } from '../folder.ts';
import { CANCELLED, problemOf } from '../refusal.ts';
import type { Workshop } from '../tasks/workshop.ts';
import type { Turns } from '../tasks/turns.ts';
import type { Job, NewJob } from './jobs.ts';
import { afterStop, timeOf, tooLong, WRAP_UP_MILLISECONDS } from './limits.ts';

/** A job that runs on a thread of this process. */
export class LocalJob implements Job {
  readonly id = newJobId();
  readAs?: string;
  /** The tasks that use its folder now. */
  borrowers = 0;
  private readonly submitted = new Date().toISOString();
  private readonly life = new AbortController();
  private readonly wrapUp = new AbortController();
  private readonly end = new Promise<void>((resolve) => this.life.signal.addEventListener('abort', () => resolve()));
  private state: JobSummary['state'] = 'waiting';
  private progress?: Progress = { phase: 'waiting', detail: 'for other jobs to end' };
  private problem?: Problem;

  constructor(readonly request: NewJob) {}

  /** Resolves once its thread has ended. */
  async run(turns: Turns, { threads, limits }: Workshop): Promise<void> {
    const { owner, folder } = this.request;
    const { signal } = this.life;
    const { timeLimit, milliseconds } = timeOf(this.request, limits);
    const onProgress = (progress: Progress): void => void (signal.aborted || (this.progress = progress));
    try {
      await turns.run(owner, signal, async () => {
        signal.throwIfAborted();
        [this.state, this.progress] = ['running', undefined];
        this.failAfter(milliseconds, tooLong(limits.maxSeconds));
        const control = { signal, wrapUp: this.wrapUp.signal, onProgress };
        this.readAs = (await threads.run('solve', { folder, timeLimit }, control)).readAs;
      });
      this.finish();
    } catch (error) {
      this.finish(this.wrapUp.signal.aborted ? afterStop(problemOf(error)) : problemOf(error));
    }
  }

  /** The first end stands. */
  finish(problem?: Problem): void {
    if (this.life.signal.aborted) return;
    [this.state, this.progress, this.problem] = [problem ? 'failed' : 'done', undefined, problem];
    this.life.abort();
  }

  summary(): JobSummary {
    const { id, submitted, state, progress, problem } = this;
    return { id, title: this.request.title, submitted, state, progress, ...problem };
  }

  ended(signal: AbortSignal): Promise<void> {
    return unlessAborted(this.end, signal);
  }

  cancel(): Promise<void> {
    return Promise.resolve(this.finish(CANCELLED));
  }

  stop(): Promise<void> {
    if (this.state !== 'running' || !this.request.canEndEarly) return this.cancel();
    if (!this.wrapUp.signal.aborted) this.failAfter(WRAP_UP_MILLISECONDS, CANCELLED);
    return Promise.resolve(this.wrapUp.abort());
  }

  result(signal: AbortSignal): Promise<Uint8Array> {
    return this.withFiles([], signal, (folder) => readFile(fileIn(folder, 'result'), { signal }));
  }

  withFiles<Value>(_: FileKind[], __: AbortSignal, act: (folder: Folder) => Promise<Value>): Promise<Value> {
    this.borrowers++;
    return act(this.request.folder).finally(() => this.borrowers--);
  }

  private failAfter(milliseconds: number, problem: Problem): void {
    const timer = setTimeout(() => this.finish(problem), milliseconds);
    void this.end.then(() => clearTimeout(timer));
  }
}
