import { isAskedForList } from '@ddpstar/agent/functions/call-plan';
import type { Evaluator } from '@ddpstar/agent/functions/evaluator';
import { isFunctionFile } from '@ddpstar/agent/functions/function-file';
import { withSuggestion } from '@ddpstar/game/check-rules';
import { describeCoalition, MAX_AGENTS } from '@ddpstar/game/coalition';
import { InputError, SenseConflict } from '@ddpstar/game/errors';
import { allocateTable, type ListedGame, signOf, type TableGame } from '@ddpstar/game/game';
import { isListed, MAX_AGENTS_ALWAYS_TABLE, tableOf, tableOfPairs } from '@ddpstar/game/kinds';
import { availableThreads } from '@ddpstar/game/machine';
import type { OptionWith } from '@ddpstar/game/options';
import type { PairGame } from '@ddpstar/game/pair-game';
import {
  combineRules,
  forbidsCoalitions,
  LIMIT_RULES,
  listRules,
  maskFilter,
  permittedColumns,
  type Rule,
  SET_RULES,
} from '@ddpstar/game/rules';
import type { ReadOptions } from '@ddpstar/formats/read-options';
import { openTable } from '@ddpstar/game/table-reader';
import { valueFault } from '@ddpstar/game/value-fault';
import { type CallListeners, evaluateAll, listAll } from '@ddpstar/library/evaluate-all';
import { openGame, type OpenGame } from '@ddpstar/library/open-game';
import type { SolveOptions } from '@ddpstar/library/options';
import { withRulesRead } from '@ddpstar/library/rule-options';
import type { AnyResult } from '@ddpstar/protocol/result';
import { hashOfPairs, plainPairs } from '@ddpstar/verify/pairs/plain-pairs';
import { type PlainGame, plainList, plainTable } from '@ddpstar/verify/plain-game';

const READ_LENGTH = 2 ** 20;

export interface GameOptions extends ReadOptions, CallListeners, Pick<SolveOptions, OptionWith<{ group: 'rules' }>> {
  quota?: number | string;
  params?: unknown;
  threads?: number;
  valueTimeout?: number;
  keepValues?: string;
}

/** Loads all values. Whether they are costs, and each kind of rule, follow the result unless the user or the file says. */
export async function loadGame(path: string, given: GameOptions, result?: AnyResult): Promise<PlainGame> {
  const options = await withRulesRead(given, path);
  const stated = rulesStated(options, result);
  const cost = options.cost || (!options.profit && result?.sense === 'cost' && !isFunctionFile(path));
  const reading =
    options.pairs || options.modularity ? {} : { pairs: result?.options.pairs, modularity: result?.options.modularity };
  const open = (cost: boolean): ReturnType<typeof openGame> =>
    openGame(path, { ...reading, ...options, ...stated, cost }, options.threads ?? availableThreads());
  const game = await open(cost).catch((error: unknown) => {
    if (error instanceof SenseConflict && !options.cost && path !== '-') return open(false);
    throw error;
  });
  return loadOpenGame(game, path, options, result);
}

function rulesStated(options: GameOptions, result?: AnyResult): Partial<GameOptions> {
  return Object.fromEntries(
    [...LIMIT_RULES, ...SET_RULES].map((name) => [name, options[name] ?? result?.options[name] ?? undefined]),
  );
}

/** The same for a game that is open already, which messages call `path`. It closes a value function. */
export async function loadOpenGame(
  game: OpenGame,
  path: string,
  options: GameOptions,
  result?: AnyResult,
): Promise<PlainGame> {
  if (game.kind === 'installed') throw new Error('only a replica can open this function');
  const stated = rulesStated(options, result);
  try {
    const { agents } = game.kind === 'function' ? game.evaluator : game;
    // The names in the rules of another game's result mean nothing here, and the first check says so.
    const isOfAnother = result && JSON.stringify(result.agents) !== JSON.stringify(agents);
    const rules = await withSuggestion(
      () => listRules(isOfAnother ? { maxSize: stated.maxSize } : stated, agents),
      agents,
    );
    if (game.kind === 'function') return plainGame(await evaluate(game.evaluator, rules, path, options), rules, path);
    if (game.kind === 'pairwise') return await plainGameOfPairs(game, rules, path, result);
    if (game.kind === 'table' || game.zeroUpTo === undefined) return plainGame(game, rules, path);
    // The hash tells whether the result is of the list, or of the table that it is short for. Rules and a ranking need that.
    const list = plainGame(game, rules, path);
    const mayBeList = result?.optimal && !result.options.best && rules.every(({ name }) => name === 'maxSize');
    return mayBeList && list.hash() === result.certificate.gameHash
      ? { ...list, zeroUpTo: game.zeroUpTo }
      : plainGame(await tableOf(game), rules, path);
  } finally {
    if (game.kind === 'function') await game.evaluator.close();
  }
}

/** A table, if the game was solved as one. Between 17 and 30 agents the hash tells. */
export async function plainGameOfPairs(
  game: PairGame,
  rules: readonly Rule[],
  place: string,
  result?: AnyResult,
): Promise<PlainGame> {
  const { agents, sense, agentCount } = game;
  const mayBeTable = agentCount <= MAX_AGENTS && result?.optimal && result.agents.length === agentCount;
  return agentCount <= MAX_AGENTS_ALWAYS_TABLE ||
    (mayBeTable && result.certificate.gameHash !== hashOfPairs(game, game))
    ? plainGame(await tableOfPairs(game), rules, place)
    : plainPairs({ agents, sense, rules }, game, result);
}

/** Without the coalitions that the rules forbid. It takes over the values if they are in memory. */
export function plainGame(game: TableGame | ListedGame, rules: readonly Rule[], place: string): PlainGame {
  const { agents, sense } = game;
  const combined = combineRules(rules, agents.length);
  // Adding 0 turns -0 into 0, as the hash requires.
  const profitOf = (value: number): number => signOf(sense) * value + 0;
  if ('columns' in game) {
    const columns = permittedColumns(game.columns, combined, agents.length);
    const { values } = columns;
    for (let column = 0; column < values.length; column++) values[column] = profitOf(values[column]);
    return plainList({ agents, sense, rules }, columns);
  }
  const { table } = game;
  const values = new Float64Array(table.kind === 'memory' ? table.buffer : allocateTable(agents.length));
  if (table.kind === 'file') {
    const reader = openTable(table);
    try {
      for (let first = 0; first < values.length; first += READ_LENGTH)
        reader.read(first, values.subarray(first, first + READ_LENGTH));
    } finally {
      reader.close();
    }
  }
  const isPermitted = forbidsCoalitions(combined, agents.length) ? maskFilter(combined) : undefined;
  for (let mask = 0; mask < values.length; mask++) {
    if (isPermitted && mask > 0 && !isPermitted(mask)) {
      values[mask] = -Infinity;
      continue;
    }
    const fault = valueFault(mask, values[mask], sense);
    if (fault) throw new InputError(`${place}: the value of ${describeCoalition(mask, agents)} ${fault}`);
    values[mask] = profitOf(values[mask]);
  }
  return plainTable({ agents, sense, rules }, values);
}

async function evaluate(
  evaluator: Evaluator,
  stated: Rule[],
  label: string,
  listeners: CallListeners,
): Promise<TableGame | ListedGame> {
  const { agents, sense } = evaluator;
  const rules = combineRules(stated, agents.length);
  if (isAskedForList(evaluator, rules, label)) {
    const list = await listAll(evaluator, rules, label, listeners);
    return isListed(agents.length, list.columns.values.length) ? list : tableOf(list);
  }
  const values = await evaluateAll(evaluator, maskFilter(rules), listeners.onCount);
  return {
    agents,
    sense,
    table: { kind: 'memory', buffer: values.buffer as SharedArrayBuffer },
    readAs: 'a value function',
  };
}
