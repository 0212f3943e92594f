import { createHash } from 'node:crypto';
import { columnsOf, membersAt } from '@ddpstar/game/columns';
import { signOf } from '@ddpstar/game/game';
import { pairValue, type PairValues } from '@ddpstar/game/pair-game';
import { type GameHeading, type Members, type PlainGame, plainList } from '../plain-game.ts';
import { ruleAgainst } from '../rules.ts';
import { distinct } from './pair-search.ts';
import { Pricer } from './pricer.ts';
import { unitsOf } from './units.ts';

/** A pairwise game is a list of the coalitions met so far. What is claimed of all coalitions needs its pricer. */
export interface Pairs {
  /** As the user states them. */
  stated: PairValues;
  pricer: Pricer;
  /** In profit form, whatever the rules. */
  valueOf: (members: Members) => number;
  /** The same game, with these in its list too, as far as the rules permit them. */
  including(coalitions: readonly Members[]): PlainGame;
}

/** Its list has the single agents, all together, and every coalition that the result names. */
export function plainPairs(heading: GameHeading, stated: PairValues, result?: unknown): PlainGame {
  const { agents, sense, rules } = heading;
  const pricer = new Pricer(unitsOf(stated, signOf(sense), rules));
  const valueOf = (members: Members): number => signOf(sense) * pairValue(stated, members) + 0;

  const listOf = (coalitions: readonly Members[]): PlainGame => {
    const permitted = distinct(coalitions).filter((members) => !ruleAgainst(rules, members));
    const columns = columnsOf(permitted.map((members) => ({ members, value: valueOf(members) })));
    const including: Pairs['including'] = (more) =>
      listOf([...Array.from(columns.values, (_, column) => membersAt(columns, column)), ...more]);
    return {
      ...plainList(heading, columns),
      pairs: { stated, pricer, valueOf, including },
      hash: () => hashOfPairs(heading, stated),
    };
  };

  const indexes = new Map(agents.map((name, agent) => [name, agent]));
  // The checks say what is wrong with a name.
  const named = namedIn(result).map((names) => [...new Set(names.flatMap((name) => indexes.get(name) ?? []))]);
  const all = [...agents.keys()];
  const sorted = named.filter(({ length }) => length > 0).map((members) => members.sort((a, b) => a - b));
  return listOf([all, ...all.map((agent) => [agent]), ...sorted]);
}

function namedIn(json: unknown): string[][] {
  if (typeof json !== 'object' || json === null) return [];
  return 'members' in json ? [json.members as string[]] : Object.values(json).flatMap(namedIn);
}

/** Stored results depend on these bytes. The rules do not count, and costs are not negated. */
export function hashOfPairs({ agents, sense }: Pick<GameHeading, 'agents' | 'sense'>, stated: PairValues): string {
  const { agentCount, weights, own, divisor } = stated;
  const hash = createHash('sha256').update(JSON.stringify([agents, sense, divisor]));
  own.forEach((amount, agent) => {
    const row = new Float64Array(agentCount - agent);
    // Adding 0 turns -0 into 0.
    row[0] = amount + 0;
    for (let later = 1; later < row.length; later++) row[later] = weights[agent * agentCount + agent + later] + 0;
    hash.update(row);
  });
  return `sha256:${hash.digest('hex')}`;
}
