import { readFileSync, statSync } from 'node:fs';
import { InputError } from './errors.ts';
import { gameFromValues } from './from-values.ts';
import { numberedAgents, type TableGame } from './game.ts';
import { checkAgentCount } from './limits.ts';
import type { ReadOptions } from './read-options.ts';

export type { ReadOptions };

export async function readGame(path: string, options: ReadOptions = {}): Promise<TableGame> {
  const sense = options.cost ? 'cost' : 'profit';
  if (path.endsWith('.f64')) {
    const agentCount = Math.log2(statSync(path).size / 8);
    if (!Number.isInteger(agentCount)) throw new InputError(`${path}: it does not hold 2^n values`);
    checkAgentCount(agentCount, path);
    const table = { kind: 'file', path, byteOffset: 0 } as const;
    return { agents: numberedAgents(agentCount), sense, table, readAs: 'float64 values in binary order' };
  }
  const { parse } = await import('csv-parse/sync');
  const rows = parse(readFileSync(path === '-' ? 0 : path), { from: 2 });
  const agents = [...new Set(rows.flatMap(([members]) => members.split(',')))].sort();
  checkAgentCount(agents.length, path);
  const values = new Float64Array(2 ** agents.length).fill(NaN, 1);
  for (const [members, value] of rows) {
    values[members.split(',').reduce((mask, name) => mask | (1 << agents.indexOf(name)), 0)] = Number(value);
  }
  return { ...gameFromValues({ agents, sense, values }), readAs: 'keyed CSV, columns coalition and value' };
}
