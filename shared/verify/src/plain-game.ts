import { createHash } from 'node:crypto';
import { lowestMember, type Mask, maskOf, MAX_AGENTS, membersOf, sizeOf } from '@ddpstar/game/coalition';
import { type Columns, findColumn, membersAt, sizeAt, sumAt } from '@ddpstar/game/columns';
import { allocateTable, type Sense } from '@ddpstar/game/game';
import type { Rule } from '@ddpstar/game/rules';
import type { Pairs } from './pairs/plain-pairs.ts';

/** A place in a game's `values`: a mask in a table, a column in a list. It is -1 for one that a list leaves out. */
export type Coalition = number;
/** Ascending 0-based indexes. */
export type Members = readonly number[] | Int32Array;

export interface GameHeading {
  agents: string[];
  sense: Sense;
  /** What they forbid is gone from the values already. */
  rules: readonly Rule[];
}

/** All that the checks know of a game, whether it is a table or a list. */
export interface PlainGame extends GameHeading {
  /** In profit form: a cost is negated, and a forbidden coalition is -Infinity. */
  values: Float64Array;
  /** Only in a list. Their values are `values`. */
  columns?: Columns;
  /** Only in a pairwise game, whose list is then not the whole game. */
  pairs?: Pairs;
  /** As in `ListedGame`. The checks have no use for it. */
  zeroUpTo?: number;
  /** The place of the first coalition, since a table starts with the empty set. */
  first: Coalition;
  everyone: Coalition;
  find(members: Members): Coalition;
  membersOf(coalition: Coalition): Members;
  sizeOf(coalition: Coalition): number;
  /** Adds up the members' amounts. */
  sumsOf(perAgent: readonly number[]): (coalition: Coalition) => number;
  /** All 2^n values. */
  table(): Float64Array;
  /**
   * The `gameHash`, which stored results depend on: the SHA-256 of `JSON.stringify([agents, sense])` and what follows.
   * Numbers are little-endian, values are float64 in profit form with 0 for -0, and the rules have been applied.
   * - Up to 30 agents, table or list: the SHA-256 of each block of 2^ceil(n/2) values, in binary order.
   * - Above: 0 and the running total of the coalitions' sizes, then all members (both int32), then the values. The
   *   coalitions are sorted like words: {0}, {0, 1}, {0, 2}, {1}.
   * - Pairs that were not solved as a table have `hashOfPairs`.
   */
  hash(): string;
}

export function plainTable({ agents, sense, rules }: GameHeading, values: Float64Array): PlainGame {
  return {
    ...{ agents, sense, rules, values, membersOf, sizeOf },
    first: 1,
    everyone: values.length - 1,
    find: (members) => maskOf([...members]),
    sumsOf: subsetSums,
    table: () => values,
    hash: () => hashByBlocks(agents, sense, (first, length) => digestOf(values.subarray(first, first + length))),
  };
}

export function plainList({ agents, sense, rules }: GameHeading, columns: Columns): PlainGame {
  const { starts, members, values } = columns;
  const find = (wanted: Members): Coalition => findColumn(columns, wanted);
  return {
    ...{ agents, sense, rules, values, columns, find },
    first: 0,
    everyone: find([...agents.keys()]),
    membersOf: (column) => membersAt(columns, column),
    sizeOf: (column) => sizeAt(columns, column),
    sumsOf(perAgent) {
      const amounts = Float64Array.from(perAgent);
      return (column) => sumAt(columns, column, amounts);
    },
    table() {
      const table = new Float64Array(allocateTable(agents.length)).fill(-Infinity, 1);
      masksOf(columns).forEach((mask, column) => (table[mask] = values[column]));
      return table;
    },
    hash: () =>
      agents.length <= MAX_AGENTS
        ? hashByBlocks(agents, sense, blockDigests(columns, blockLengthOf(agents)))
        : hashOf(agents, sense, [starts, members.subarray(0, starts[values.length]), values]),
  };
}

export function valueAt({ values }: PlainGame, coalition: Coalition): number {
  return coalition < 0 ? -Infinity : values[coalition];
}

/** The permitted coalitions, but for the grand one, that pass a test. */
export function properWhere(game: PlainGame, passes: (coalition: Coalition) => boolean): Coalition[] {
  const { values, everyone } = game;
  const found: Coalition[] = [];
  for (let coalition = game.first; coalition < values.length; coalition++) {
    if (values[coalition] > -Infinity && coalition !== everyone && passes(coalition)) found.push(coalition);
  }
  return found;
}

/** The same as `sumOver(mask, perAgent)`, from one table for each half of the agents. */
export function subsetSums(perAgent: readonly number[]): (mask: Mask) => number {
  const half = perAgent.length >> 1;
  const tableOf = (part: number[]): Float64Array => {
    const sums = new Float64Array(2 ** part.length);
    for (let mask = 1; mask < sums.length; mask++) sums[mask] = sums[mask & (mask - 1)] + part[lowestMember(mask)];
    return sums;
  };
  const [low, high] = [tableOf(perAgent.slice(0, half)), tableOf(perAgent.slice(half))];
  return (mask) => low[mask & (low.length - 1)] + high[mask >> half];
}

function masksOf(columns: Columns): Int32Array {
  const bits = Float64Array.from({ length: MAX_AGENTS }, (_, agent) => 2 ** agent);
  return new Int32Array(columns.values.length).map((_, column) => sumAt(columns, column, bits));
}

function blockLengthOf(agents: readonly string[]): number {
  return 2 ** Math.ceil(agents.length / 2);
}

function hashByBlocks(agents: string[], sense: Sense, digestAt: (first: Mask, length: number) => Buffer): string {
  const length = blockLengthOf(agents);
  const digests = Array.from({ length: 2 ** agents.length / length }, (_, block) => digestAt(block * length, length));
  return hashOf(agents, sense, digests);
}

/** The digests of the table that a list stands for, without that table. Blocks with nothing listed share one. */
function blockDigests(columns: Columns, length: number): (first: Mask) => Buffer {
  const masks = masksOf(columns);
  const lastInBlock = new Map<Mask, number>();
  const earlierInBlock = masks.map((mask, column) => {
    const earlier = lastInBlock.get(mask & -length) ?? -1;
    lastInBlock.set(mask & -length, column);
    return earlier;
  });
  const block = new Float64Array(length);
  const empty = digestOf(block.fill(-Infinity));
  return (first) => {
    if (first > 0 && !lastInBlock.has(first)) return empty;
    block.fill(-Infinity);
    if (first === 0) block[0] = 0;
    for (let column = lastInBlock.get(first) ?? -1; column >= 0; column = earlierInBlock[column])
      block[masks[column] - first] = columns.values[column];
    return digestOf(block);
  };
}

function digestOf(block: Float64Array): Buffer {
  return createHash('sha256').update(block).digest();
}

/** Node hashes less than 2 GiB at a time. */
const HASHED_AT_ONCE = 2 ** 24;

function hashOf(agents: string[], sense: Sense, arrays: (Buffer | Int32Array | Float64Array)[]): string {
  const hash = createHash('sha256').update(JSON.stringify([agents, sense]));
  for (const array of arrays) {
    for (let at = 0; at < array.length; at += HASHED_AT_ONCE) hash.update(array.subarray(at, at + HASHED_AT_ONCE));
  }
  return `sha256:${hash.digest('hex')}`;
}
