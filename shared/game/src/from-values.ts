import { checkSenseIsMeant } from './check-sense.ts';
import { describeCoalition, type Mask } from './coalition.ts';
import { InputError } from './errors.ts';
import { allocateTable, forbiddenValue, numberedAgents, type Sense, type TableGame } from './game.ts';
import { checkAgentCount, checkAgentNames } from './limits.ts';
import { valueFault } from './value-fault.ts';

/** A game that a program holds in memory. */
export interface GameValues {
  /** Default: "1".."n". */
  agents?: readonly string[];
  /** Default: `profit`. */
  sense?: Sense;
  /** 2^n values: bit i of the index stands for agent i, so the first is 0. Null forbids a coalition. */
  values: ArrayLike<number | null>;
}

/** Checks and copies the values, so the caller may change them afterwards. */
export function gameFromValues(game: GameValues): TableGame {
  const { agents: names, sense = 'profit', values } = game;
  checkSenseIsMeant(game, 'values');
  // A game in JSON may state its order, and a caller may pass on what it parsed.
  const { order = 'binary' } = game as { order?: unknown };
  if (order !== 'binary')
    throw new InputError('values: they must be in binary order; give the path of a file for any other');
  if (sense !== 'profit' && sense !== 'cost') throw new InputError('sense: it must be "profit" or "cost"');
  const agentCount = Math.log2(values?.length);
  if (!Number.isInteger(agentCount)) {
    const found = values?.length ?? 'none';
    throw new InputError(`values: n agents need 2^n values, starting with 0 for the empty set, and there are ${found}`);
  }
  checkAgentCount(agentCount, 'values');
  if (names !== undefined && !Array.isArray(names)) throw new InputError('agents: it must be a list of names');
  const agents: unknown[] = names ? Array.from(names) : numberedAgents(agentCount);
  checkAgentNames(agents, 'agents');
  if (agents.length !== agentCount) {
    throw new InputError(`values: ${agents.length} agents need ${2 ** agents.length} values, not ${values.length}`);
  }

  const buffer = allocateTable(agentCount);
  const table = new Float64Array(buffer);
  for (let mask: Mask = 0; mask < table.length; mask++) {
    const given = values[mask];
    const value = given === null ? forbiddenValue(sense) : given;
    const fault = typeof value === 'number' ? valueFault(mask, value, sense) : 'is not a number';
    if (fault) throw new InputError(`values[${mask}]: the value of ${describeCoalition(mask, agents)} ${fault}`);
    table[mask] = value;
  }
  return { agents, sense, table: { kind: 'memory', buffer }, readAs: `${table.length} values in binary order` };
}
