import { writeFile } from 'node:fs/promises';
import { formatJson } from '@ddpstar/command/terminal/json';
import type { SolveOptions } from '@ddpstar/library/options';
import { Opened, runGame } from '@ddpstar/library/run';
import { runVote, type VoterWeights } from '@ddpstar/library/vote';
import type { JobId } from '@ddpstar/protocol/subjects';
import { fileIn, type Folder } from '../folder.ts';
import { open, optionsOf } from './open.ts';
import { savedGame } from './saved-game.ts';
import type { TaskContext } from './tasks.ts';

export interface SolveInput {
  folder: Folder;
  timeLimit?: number;
  /** Where to submit the job, instead of running it. */
  nats?: SolveOptions['nats'];
}

export interface Solved {
  readAs: string;
  /** Present if a cluster has the job. Otherwise the folder has the result. */
  job?: JobId;
}

export async function solve({ folder, timeLimit, nats }: SolveInput, context: TaskContext): Promise<Solved> {
  const saved = savedGame(folder);
  const options = optionsOf(saved, context);
  const { quota } = options;
  const { wrapUp, onProgress } = context;
  onProgress({ phase: 'values', detail: 'reading the game' });
  const { result, readAs, job } =
    quota === undefined
      ? await runGame(
          new Opened(await open(saved, context, nats)),
          { ...options, timeLimit: timeLimit ?? options.timeLimit, nats, onProgress },
          { wrapUp, detach: nats !== undefined },
        )
      : { ...(await runVote(saved.game as string | VoterWeights, { ...options, quota })), job: undefined };
  if (!result) return { readAs, job };
  await writeFile(fileIn(folder, 'result'), formatJson(result));
  return { readAs };
}
