import { signOf } from '@ddpstar/game/game';
import { listRules, type Rule } from '@ddpstar/game/rules';
import type { AnyResult, ProvisionalResult, Result, TemptedCoalition } from '@ddpstar/protocol/result';

export type ResultWithPayoffs = Result | ProvisionalResult;

/** An agent's payoff, or the value of coalitions, beside what the same agents would have each on its own. */
export interface Comparison {
  amount: number;
  /** Null if any of them cannot stand alone. */
  standAlone: number | null;
  /** How much better off they are than alone: extra profit, or cost saved. */
  gain: number | null;
}

export interface Share extends Comparison {
  agent: string;
  /** Counts from 1. */
  coalition: number;
}

export interface CoalitionShare extends Comparison {
  members: string[];
  /** Counts from 1. */
  coalition: number;
}

/** For what takes a pass over all agents, and is needed by many sentences and tables. */
export function oncePerResult<Given extends AnyResult, Value>(
  compute: (result: Given) => Value,
): (result: Given) => Value {
  const known = new WeakMap<Given, Value>();
  return (result) => {
    const value = known.get(result) ?? compute(result);
    known.set(result, value);
    return value;
  };
}

/** Empty where the only rule is a limit on size, which the first line tells. */
export const rulesInForce = oncePerResult(({ options, agents }): readonly Rule[] => {
  const rules = listRules(options, agents);
  return rules.some(({ name }) => name !== 'maxSize') ? rules : [];
});

export function hasPayoffs(result: AnyResult): result is ResultWithPayoffs {
  return result.payoffRule !== 'none';
}

export function compare({ sense }: AnyResult, amount: number, parts: readonly (number | null)[]): Comparison {
  const standAlone = parts.reduce<number | null>((sum, part) => (sum === null || part === null ? null : sum + part), 0);
  return { amount, standAlone, gain: standAlone === null ? null : signOf(sense) * (amount - standAlone) };
}

/** For each coalition of the structure, its members' places in `agents`. */
export const memberIndexes = oncePerResult(({ agents, structure }): readonly number[][] => {
  const indexes = new Map(agents.map((agent, index) => [agent, index]));
  return structure.map(({ members }) => members.map((agent) => indexes.get(agent) ?? -1));
});

/** For each coalition, its members' payoffs. */
export const memberShares = oncePerResult((result: ResultWithPayoffs): readonly Share[][] =>
  memberIndexes(result).map((members, index) =>
    members.map((member) => {
      const { amount, standAlone, gain } = compare(result, result.payoffs[member], [result.standAlone[member]]);
      return { agent: result.agents[member], coalition: index + 1, amount, standAlone, gain };
    }),
  ),
);

/** Each coalition's own value, before any side payments. */
export const coalitionShares = oncePerResult((result): readonly CoalitionShare[] =>
  memberIndexes(result).map((indexes, index) => {
    const { members, value } = result.structure[index];
    const alone = indexes.map((member) => result.standAlone[member]);
    const { amount, standAlone, gain } = compare(result, value, alone);
    return { members, coalition: index + 1, amount, standAlone, gain };
  }),
);

export function totalShare(result: AnyResult): Comparison {
  return compare(result, result.value, result.standAlone);
}

/** What all agents get. Only Banzhaf values can add up to something else than the result's value. */
export function totalPayoff(result: ResultWithPayoffs): Comparison {
  if (result.payoffRule !== 'banzhaf') return totalShare(result);
  return compare(
    result,
    result.payoffs.reduce((sum, payoff) => sum + payoff),
    result.standAlone,
  );
}

/** The parts of the result's value: the payoffs, or else the coalitions' values. */
export function partsOf(result: AnyResult): number[] {
  return hasPayoffs(result) ? result.payoffs : result.structure.map(({ value }) => value);
}

export function knownStandAlone({ standAlone }: AnyResult): number[] {
  return standAlone.filter((value) => value !== null);
}

export function isRankedPerMember({ payoffRule }: Result): boolean {
  return payoffRule === 'weak-least-core' || payoffRule === 'per-capita-nucleolus';
}

/** Those in `tempted` that do gain by leaving. Where the rule's measure ties, the larger gain comes first. */
export function temptedGroups(result: Result): (TemptedCoalition & { gainPerMember: number })[] {
  const noise = result.agents.length * result.tolerance;
  return result.tempted
    .filter(({ gain }) => gain > noise)
    .map((group) => ({ ...group, gainPerMember: group.gain / group.members.length }))
    .sort((a, b) => {
      const perMember = b.gainPerMember - a.gainPerMember;
      if (isRankedPerMember(result) && Math.abs(perMember) > noise) return perMember;
      return Math.abs(b.gain - a.gain) > noise ? b.gain - a.gain : 0;
    });
}

/** The size of the rounding errors in a result's amounts. A huge stand-alone penalty that nobody bears adds none. */
export function noiseOf(result: AnyResult): number {
  const largest = partsOf(result).reduce((most, part) => Math.max(most, Math.abs(part)), Math.abs(result.value));
  return Math.max(result.optimal ? result.tolerance : 0, 1e-14 * largest);
}
