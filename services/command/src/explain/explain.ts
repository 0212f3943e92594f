import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { InputError } from '@ddpstar/game/errors';
import type { Sense } from '@ddpstar/game/game';
import { nearestName } from '@ddpstar/game/nearest-name';
import { describeRule } from '@ddpstar/game/rule-text';
import { combineRules } from '@ddpstar/game/rules';
import type { AnyResult } from '@ddpstar/protocol/result';
import { noiseOf } from '@ddpstar/report/shares';
import { sum } from '@ddpstar/verify/amounts';
import { checkGame, checkPartition, checkSums } from '@ddpstar/verify/check-structure';
import { type AnyExamination, Examination, hasPayoffs, someOf } from '@ddpstar/verify/examination';
import { type PlainGame, valueAt } from '@ddpstar/verify/plain-game';
import { ruleAgainst } from '@ddpstar/verify/rules';
import { type Alternative, bestAmong, type Effort } from './best-among.ts';
import { withFewestChanges } from './fewest-changes.ts';

/** Amounts are as the user states them. A `gain` is above 0 where it is better than the result, in a cost game too. */
export interface Explanation {
  formatVersion: 1;
  sense: Sense;
  members: string[];
  /** Whether the result is proven optimal. */
  optimal: boolean;
  /** The result's total. */
  value: number;
  /** What the members get in the result: together, and each. Without payoffs these are null, as are gains over them. */
  payoff: number | null;
  payoffs: number[] | null;
  /** The group as one coalition. Null if that is forbidden. */
  together: { value: number; gain: number | null } | null;
  /** A rule that forbids it, as it is typed: `apart Ash,Bay`. */
  forbiddenBy: string | null;
  /** The group's best partition, which may be the group as one, and which no count limits. Null if it has none. */
  bestSplit: (Alternative & { gain: number | null }) | null;
  /** The best structure of all agents that keeps the rules, with the group as a coalition. Null if there is none. */
  forced: (Alternative & { gain: number }) | null;
}

/** Throws a Refutation if the result is not of this game. It does not check the result's claims to be best. */
export async function explain(
  given: PlainGame,
  result: AnyResult,
  group: number[],
  effort: Effort = {},
): Promise<Explanation> {
  const game = given.pairs?.including([group]) ?? given;
  const exam = new Examination(game, result);
  checkGame(exam);
  checkPartition(exam);
  if (hasPayoffs(exam)) checkSums(exam);

  const members = group.map((agent) => game.agents[agent]);
  const payoffs = result.payoffRule !== 'none' ? group.map((agent) => result.payoffs[agent]) : null;
  const payoff = payoffs && payoffs.reduce((total, amount) => total + amount, 0);
  const noise = Math.min(exam.tolerance.amount, members.length * noiseOf(result));
  const gainOf = (value: number, now: number): number =>
    Math.abs(value - now) <= noise ? 0 : exam.sign * (value - now);
  const overPayoff = (value: number): number | null => (payoff === null ? null : gainOf(value, payoff));

  const listed = valueAt(game, game.find(group));
  const value = listed === -Infinity && group.length <= (game.zeroUpTo ?? 0) ? 0 : exam.sign * listed + 0;
  const isPermitted = Number.isFinite(value);
  const inside = new Set(group);
  const others = [...game.agents.keys()].filter((agent) => !inside.has(agent));
  const { fewestGroups, mostGroups } = combineRules(game.rules, game.agents.length);
  const count = { fewest: fewestGroups - 1, most: mostGroups - 1 };
  let rest = isPermitted ? await bestAmong(game, others, effort, count) : null;
  if (rest?.optimal === false) {
    // A search that was cut short may well do worse than one that leaves most of the result as it is.
    const near = await rearranged(exam, inside, effort, count);
    if (near && exam.sign * (near.value - rest.value) >= 0) rest = { ...near, optimal: false };
  }
  let structure = rest && [{ members, value }, ...rest.structure];
  if (structure && game.agents.length > MAX_AGENTS)
    structure = withFewestChanges(
      structure,
      result.structure,
      (total, than) => exam.sign * (total - than) > 1e-14 * Math.abs(than),
      (count) => count >= fewestGroups && count <= mostGroups,
    );
  const total = sum(structure?.map((coalition) => coalition.value) ?? []);
  const rule = ruleAgainst(game.rules, group);
  const bestSplit = await bestAmong(game, group, effort);
  return {
    formatVersion: 1,
    sense: game.sense,
    members,
    optimal: result.optimal,
    value: result.value,
    payoff,
    payoffs,
    together: isPermitted ? { value, gain: overPayoff(value) } : null,
    forbiddenBy: rule ? describeRule(rule, game.agents) : null,
    bestSplit: bestSplit && { ...bestSplit, gain: overPayoff(bestSplit.value) },
    forced: structure && { ...rest, value: total, structure, gain: gainOf(total, result.value) },
  };
}

/** The best structure of the other agents in which only the coalitions that lose a member to the group change. */
async function rearranged(
  { game, result, structure }: AnyExamination,
  group: ReadonlySet<number>,
  effort: Effort,
  { fewest, most }: { fewest: number; most: number },
): Promise<Alternative | null> {
  const isBroken = structure.map(({ members }) => members.some((agent) => group.has(agent)));
  const kept = result.structure.filter((_, place) => !isBroken[place]);
  const stranded = structure.flatMap(({ members }, place) => (isBroken[place] ? [...members] : []));
  const members = stranded.filter((agent) => !group.has(agent)).sort((one, other) => one - other);
  const mended = await bestAmong(game, members, effort, { fewest: fewest - kept.length, most: most - kept.length });
  const all = mended && [...mended.structure, ...kept];
  return all && { value: sum(all.map(({ value }) => value)), structure: all };
}

/** The group's ascending indexes. Each entry is one agent's name, or names with commas between. */
export async function groupOf(entries: readonly string[], agents: readonly string[]): Promise<number[]> {
  const known = new Set(agents);
  const names = entries.flatMap((entry) =>
    known.has(entry)
      ? entry
      : entry
          .replace(/^\s*\{(.*)\}\s*$/s, '$1')
          .split(',')
          .map((name) => name.trim()),
  );
  const stranger = names.find((name) => !known.has(name));
  const wanted = new Set(names);
  if (stranger === undefined) return [...agents.keys()].filter((agent) => wanted.has(agents[agent]));
  const hint = agents.some((name) => name.includes(',')) ? ' Give a name with a comma in a --coalition of its own' : '';
  const listed = someOf(agents.map((name) => JSON.stringify(name)));
  const nearest = await nearestName(stranger, agents);
  const advice = nearest ? `Did you mean ${JSON.stringify(nearest)}?` : `The agents are ${listed}.`;
  throw new InputError(`--coalition: no agent is named ${JSON.stringify(stranger)}. ${advice}${hint}`);
}
