import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { MAX_MAGNITUDE } from '@ddpstar/game/limits';
import { MOST_SURVIVORS } from './survivors.ts';

/** Less than any partition is worth. It stands in where no structure is known, so that the room for slack is finite. */
export const LEAST_TOTAL = -2 * MAX_AGENTS * MAX_MAGNITUDE;

const GROWTH = 16;

/** Per agent. Lists and budgets start small and grow, since a better incumbent shrinks all later work. */
export interface SearchLimits {
  firstLength: number;
  lastLength: number;
  /** A search that runs out of one goes on with the next. */
  budgets: number[];
  growth: number;
}

/**
 * They depend on n and the options alone, never on time or threads, so that a game always takes the same path.
 */
export function searchLimits(agentCount: number, isPatient: boolean, sweepsFollow: boolean): SearchLimits {
  const longest = isPatient ? MOST_SURVIVORS / agentCount - 2 : MOST_SURVIVORS / 64;
  const lastLength = Math.ceil(Math.min(longest, 2 ** agentCount / agentCount / 4 + 2));
  // The search gives up before it has cost more than a part of the rounds of splits that it would spare.
  const lastBudget = Math.ceil(3 ** agentCount / agentCount / (isPatient ? 100 : 400) + 100);
  const budgets = [Math.min(lastBudget, Math.ceil(2 ** agentCount / 16 + 100))];
  // A second try pays only if the first has found a partition that prunes well.
  if (sweepsFollow) budgets.push(Math.ceil(budgets[0] / 4));
  else
    for (let budget = budgets[0]; budget < lastBudget;) budgets.push((budget = Math.min(lastBudget, GROWTH * budget)));
  return {
    firstLength: Math.min(lastLength, Math.ceil(2 ** (agentCount / 2 - 3))),
    lastLength,
    budgets,
    growth: GROWTH,
  };
}

/** For a trial walk of the whole table, which is not shared out. */
export function walkBudget(agentCount: number): number {
  return 4 * 2 ** agentCount;
}

/** For the search by counts and sweeps. */
export interface SweepLimits {
  /** Of the lists, per agent. Shares hold very unequal numbers of survivors, and a long list costs less than a pass. */
  lengths: number[];
  trialWork: number;
  budget: number;
  mostBytes: number;
}

export function sweepLimits(agentCount: number): SweepLimits {
  // A search for the runners-up starts by ranking the last list, and the single agents with it.
  const longest = Math.min(MOST_SURVIVORS / agentCount - 2, 2 ** agentCount / agentCount);
  return {
    lengths: [2 ** (agentCount / 2 - 1), 2 ** (agentCount / 2 + 3), longest].map((length) =>
      Math.ceil(Math.min(longest, length)),
    ),
    trialWork: Math.min(1.5e6, 2 ** agentCount),
    // At most about a third of the time that the rounds of splits take on two cores.
    budget: Math.min(3 ** agentCount / 100, 64 * 2 ** agentCount),
    // In a large game, no more than the cover that they spare.
    mostBytes: Math.min(2 ** 30, Math.max(2 ** 28, 4 * 2 ** agentCount)),
  };
}

/** The lists' lengths per agent, and the widths of the beam, with which to look for unions before the whole cover. */
export function unionEfforts(agentCount: number): { length: number; width: number }[] {
  const [short, long] = sweepLimits(agentCount).lengths;
  return [
    { length: Math.ceil(short / 4), width: 256 },
    { length: long, width: Math.min(2 ** 18, 2 ** (agentCount - 5)) },
  ];
}
