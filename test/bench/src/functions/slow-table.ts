// A value function that looks its values up in a .f64 game, so that its answer can be checked, after a set cost.
import { setTimeout } from 'node:timers/promises';
import type { ValueFunction } from '@ddpstar/agent/functions/evaluator';
import { maskOf } from '@ddpstar/game/coalition';
import { loadTable } from '../baselines/load-table.ts';

export interface CallCost {
  waitMilliseconds?: number;
  /** A count and not a time, so that replicas that share a core gain nothing. */
  steps?: number;
}

/** Exported, so that the compiler cannot drop the steps. */
export let state = 1;

function compute(start: number, steps: number): number {
  let bits = start;
  for (let step = 0; step < steps; step++) bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  return bits;
}

export default function slowTable({ path, waitMilliseconds, steps = 0 }: CallCost & { path: string }): ValueFunction {
  const table = loadTable(path);
  return {
    agents: Array.from({ length: Math.log2(table.length) }, (_, agent) => `${agent + 1}`),
    async value(members) {
      if (waitMilliseconds) await setTimeout(waitMilliseconds);
      state = compute(state, steps);
      return table[maskOf(members)];
    },
  };
}
