// What only a game of pairs has to tell.
import { signOf } from '@ddpstar/game/game';
import type { PairGame } from '@ddpstar/game/pair-game';
import type { AnyResult } from '@ddpstar/protocol/result';
import { countOf, formatCount } from './amounts.ts';
import { rulesInForce } from './shares.ts';
import { firstNames } from './wording.ts';

const LETTERS_OF_UNLUCKY = 400;

export interface WishOutcome {
  agent: string;
  /** From 1. */
  coalition: number;
  met: string[];
  unmet: string[];
}

/** The members of each coalition of the structure, by their indexes. */
export function groupsOf({ agents, structure }: AnyResult): number[][] {
  const indexes = new Map(agents.map((name, agent) => [name, agent]));
  return structure.map(({ members }) => members.map((name) => indexes.get(name) as number));
}

/** One for each agent, in the order of the structure. */
export function wishOutcomes(result: AnyResult, wishes: readonly number[][]): WishOutcome[] {
  const named = (some: number[]): string[] => some.map((agent) => result.agents[agent]);
  return groupsOf(result).flatMap((members, index) => {
    const inside = new Set(members);
    return members.map((agent) => ({
      agent: result.agents[agent],
      coalition: index + 1,
      met: named(wishes[agent].filter((other) => inside.has(other))),
      unmet: named(wishes[agent].filter((other) => !inside.has(other))),
    }));
  });
}

export function gotNone({ met, unmet }: WishOutcome): boolean {
  return met.length === 0 && unmet.length > 0;
}

export function describeWishes(outcomes: readonly WishOutcome[], letters = LETTERS_OF_UNLUCKY): string {
  const met = outcomes.reduce((sum, outcome) => sum + outcome.met.length, 0);
  const all = outcomes.reduce((sum, outcome) => sum + outcome.unmet.length, met);
  const fulfilled = outcomes.filter((outcome) => outcome.met.length > 0 && outcome.unmet.length === 0).length;
  const unlucky = outcomes.filter(gotNone).map(({ agent }) => agent);
  const { names, rest } = firstNames(unlucky, letters);
  const none =
    unlucky.length === 0
      ? 'Everyone who made a wish got at least one.'
      : `${countOf(unlucky.length, 'agent')} got none: ${names.join(', ')}${rest}.`;
  return `Wishes met: ${formatCount(met)} of ${formatCount(all)}.${fulfilled > 0 ? ` ${countOf(fulfilled, 'agent')} got all of theirs.` : ''} ${none}`;
}

/** Undefined unless a game of pairs has nothing to keep its agents apart. A detached job's game is not at hand. */
export function describeAllTogether(result: AnyResult, game?: PairGame): string | undefined {
  const { options, structure, agents, sense } = result;
  const isParting = rulesInForce(result).some(({ name }) => ['maxSize', 'groups', 'minGroups', 'apart'].includes(name));
  if (!options.pairs || options.grandCoalition || options.maxSize !== null || isParting || agents.length < 3)
    return undefined;
  const advice = 'For smaller groups, add --max-size K or --groups K.';
  if (!game) return structure.length === 1 ? `Everyone ends up together. ${advice}` : undefined;
  const sign = signOf(sense);
  if (game.weights.some((weight) => sign * weight < 0)) return undefined;
  const cause = `No pair has a ${sense === 'cost' ? 'cost above' : 'weight below'} 0 and no rule parts the agents`;
  return `${cause}, so ${structure.length === 1 ? 'everyone ends up together' : 'all together would do as well'}. ${advice}`;
}
