import { MOST_SURVIVORS } from './survivors.ts';

/** Per agent. Lists and budgets start small and grow, since a better incumbent shrinks all later work. */
export interface SearchLimits {
  firstLength: number;
  lastLength: number;
  firstBudget: number;
  lastBudget: number;
  growth: number;
}

/** They depend on n alone, never on time or threads, so that a game always takes the same path. */
export function searchLimits(agentCount: number): SearchLimits {
  const lastLength = Math.ceil(Math.min(MOST_SURVIVORS / 64, 2 ** agentCount / agentCount / 4 + 2));
  // The search gives up before it has cost more than a small part of the rounds of splits that it would spare.
  const lastBudget = Math.ceil(3 ** agentCount / agentCount / 400 + 100);
  return {
    firstLength: Math.min(lastLength, Math.ceil(2 ** (agentCount / 2 - 3))),
    lastLength,
    firstBudget: Math.min(lastBudget, Math.ceil(2 ** agentCount / 16 + 100)),
    lastBudget,
    growth: 16,
  };
}
