// Where a job's work lies in the log.
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import type { JobOptions } from './job.ts';
import type { RoundKind } from './subjects.ts';

export const ACTORS_OF_LARGE_GAMES = 16;

/** Up to 30 agents each is an actor. Above that an actor stands for a block of them, so that rounds do not grow. */
export function actorCountOf(agentCount: number): number {
  return agentCount <= MAX_AGENTS ? agentCount : ACTORS_OF_LARGE_GAMES;
}

/** The shares of an uploaded list, in order: its names as JSON, and then the arrays of its columns as the user states them. */
export const LIST_SHARES = ['names', 'starts', 'members', 'values'] as const;

/** The same for a pairwise game. */
export const PAIR_SHARES = ['names', 'weights', 'own'] as const;

/** `size` rounds carry what the algorithm is about: values under `pruned`, and f2 and W under DDP and DDP*. */
export function sizeRoundKinds({ algorithm }: Pick<JobOptions, 'algorithm'>): { values: RoundKind; cover: RoundKind } {
  return algorithm === 'pruned' ? { values: 'size', cover: 'cover' } : { values: 'value', cover: 'size' };
}
