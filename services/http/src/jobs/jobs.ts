// What the routes need of jobs, whether those run in this process or on a cluster.
import type { JobSummary } from '../api/replies.ts';
import type { FileKind, Folder } from '../folder.ts';
import type { Heading } from '../tasks/saved-game.ts';

export interface NewJob extends Heading {
  owner: string;
  /** Now belongs to the job. */
  folder: Folder;
}

export interface Job {
  summary(): JobSummary;
  /** How its game was read, once it is done. */
  readonly readAs?: string;
  /** Resolves once the summary shows an end. */
  ended(signal: AbortSignal): Promise<void>;
  cancel(signal: AbortSignal): Promise<void>;
  /** Asks for the best structure so far, and does not wait for it. */
  stop(signal: AbortSignal): Promise<void>;
  /** The JSON of a job that is done. */
  result(signal: AbortSignal): Promise<Uint8Array>;
  /** Lends a folder that has at least these files of a job that is done. */
  withFiles<Value>(kinds: FileKind[], signal: AbortSignal, act: (folder: Folder) => Promise<Value>): Promise<Value>;
}

export interface Jobs {
  /** Rejects if no job can ever be taken again. */
  readonly failure?: Promise<never>;
  /** Why no job can be taken now, if so. */
  obstacle(): string | undefined;
  /** Refuses a caller who has no room for another job. It saves an upload, and `submit` checks again. */
  checkRoom(owner: string, signal: AbortSignal): Promise<void>;
  /** Gives the job's id. */
  submit(job: NewJob, signal: AbortSignal): Promise<string>;
  /** Newest first. */
  list(owner: string, signal: AbortSignal): Promise<JobSummary[]>;
  /** Undefined for another's job too. */
  find(owner: string, id: string, signal: AbortSignal): Promise<Job | undefined>;
  close(): Promise<void>;
}

export function hasEnded({ state }: JobSummary): boolean {
  return state === 'done' || state === 'failed';
}
