// All that takes time. Each task runs on a thread of its own, and so never holds up a request.
import { InputError } from '@ddpstar/game/errors';
import { readingOf } from '@ddpstar/page/reading';
import type { Progress } from '@ddpstar/protocol/result';
import type { Problem } from '../api/replies.ts';
import type { Folder } from '../folder.ts';
import { csv, explanation, report } from './results.ts';
import { headingOf, savedGame } from './saved-game.ts';
import { solve } from './solve.ts';

export interface TaskSettings {
  threads: number;
  /** In bytes, for the whole server. */
  memory: number;
  /** The folder of installed functions. */
  functions?: string;
}

export interface TaskContext extends TaskSettings {
  signal: AbortSignal;
  /** Aborts to ask for the best structure so far. */
  wrapUp: AbortSignal;
  onProgress: (progress: Progress) => void;
}

async function reading({ folder }: { folder: Folder }, { signal }: TaskContext): Promise<string> {
  const { game, options } = savedGame(folder);
  if (typeof game === 'object' && 'function' in game)
    throw new InputError('a function has no reading: submit it as a job');
  return JSON.stringify({ reading: await readingOf(game, { ...options, signal }) });
}

export const TASKS = {
  heading: ({ folder }: { folder: Folder }) => headingOf(folder),
  ...{ reading, solve, csv, report, explanation },
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface ThreadData {
  name: TaskName;
  input: { folder: Folder };
  settings: TaskSettings;
}
export type ToThread = 'abort' | 'wrapUp';
export type FromThread = { progress: Progress } | { output: unknown } | { problem: Problem };
