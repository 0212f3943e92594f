import type { CoalitionList } from '@ddpstar/game/coalition';
import { searchKernels } from '../kernels.ts';
import { pickFrom } from '../lists.ts';
import type { Precision } from '../tolerance.ts';
import type { Survivors } from './survivors.ts';

export interface SearchGoal {
  /** How many of the best partitions. */
  wanted: number;
  precision: Precision;
  /** Only partitions that are worth more than this are wanted. */
  incumbent: number;
  /** Partitions worth less than this need not be found, since N as a whole beats them. */
  least: number;
  /** The search gives up after about this many candidates. */
  budget: number;
}

export interface SearchRequest extends SearchGoal {
  /** If several partitions are wanted, no coalition may be among them twice. */
  survivors: Survivors;
}

/** The partitions found, as `partitionsIn` reads them. */
export interface SearchAnswer extends CoalitionList {
  complete: boolean;
  steps: number;
}

/**
 * Branch and bound for the partitions of least slack. The agent takes every n-th branch of the root, so the best answers
 * over all agents are the best partitions into survivors. Searches are often over before JavaScript would have warmed up,
 * so this one runs in WebAssembly.
 */
export function searchShare(
  { survivors, precision, wanted, incumbent, least, budget }: SearchRequest,
  agent: number,
): SearchAnswer {
  const kernel = searchKernels();
  const count = survivors.masks.length;
  const start = kernel.survivorsAt(count);
  const { buffer } = kernel.memory;
  [survivors.values, survivors.slacks, survivors.rates].forEach((array, place) =>
    new Float64Array(buffer, start + 8 * count * place).set(array),
  );
  new Uint32Array(buffer, start + 24 * count, count).set(survivors.masks);
  new Float64Array(buffer, kernel.leastSlackAt()).set(survivors.leastSlack);

  kernel.setGoal(survivors.ceiling, precision.tie, precision.step, least, incumbent, wanted);
  const length = kernel.search(count, survivors.agentCount, survivors.lastCount, agent, budget);
  const path = [...new Uint32Array(kernel.memory.buffer, kernel.foundAt(), length)];
  return { ...pickFrom(survivors, path), complete: kernel.stepsTaken() <= budget, steps: kernel.stepsTaken() };
}
