import type { Evaluator } from '@ddpstar/agent/functions/evaluator';
import { isFunctionFile } from '@ddpstar/agent/functions/function-file';
import { describeCoalition, sizeOf } from '@ddpstar/game/coalition';
import { InputError } from '@ddpstar/game/errors';
import { allocateTable, signOf, type TableGame } from '@ddpstar/game/game';
import { availableThreads } from '@ddpstar/game/machine';
import { readGame } from '@ddpstar/game/read-game';
import type { ReadOptions } from '@ddpstar/game/read-options';
import { openTable } from '@ddpstar/game/table-reader';
import { valueFault } from '@ddpstar/game/value-fault';
import type { ProvisionalResult, Result } from '@ddpstar/protocol/result';
import type { PlainGame } from './plain-game.ts';

const READ_LENGTH = 2 ** 20;
const BATCH_LENGTH = 1024;

export interface GameOptions {
  read: ReadOptions;
  params?: unknown;
  threads?: number;
  valueTimeout?: number;
  keepValues?: string;
}

/** Loads all values. Whether they are costs, and the size limit, follow the result unless the user or the file says. */
export async function loadGame(
  path: string,
  options: GameOptions,
  result: Result | ProvisionalResult,
): Promise<PlainGame> {
  const maxSize = options.read.maxSize ?? result.options.maxSize ?? undefined;
  const read = { ...options.read, maxSize, cost: options.read.cost || result.sense === 'cost' || undefined };
  const game = isFunctionFile(path) ? await tabulate(path, options, maxSize) : await readGame(path, read);
  return plainGame(game, maxSize ?? null, path);
}

/** Takes over the table if it is in memory. */
export function plainGame({ agents, sense, table }: TableGame, maxSize: number | null, place: string): PlainGame {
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
  const sign = signOf(sense);
  for (let mask = 0; mask < values.length; mask++) {
    if (maxSize !== null && sizeOf(mask) > maxSize) {
      values[mask] = -Infinity;
      continue;
    }
    const fault = valueFault(mask, values[mask], sense);
    if (fault) throw new InputError(`${place}: the value of ${describeCoalition(mask, agents)} ${fault}`);
    // Adding 0 turns -0 into 0, as the hash requires.
    values[mask] = sign * values[mask] + 0;
  }
  return { agents, sense, maxSize, values };
}

async function tabulate(path: string, options: GameOptions, maxSize = Infinity): Promise<TableGame> {
  const evaluator = await open(path, options);
  try {
    const { agents, sense } = evaluator;
    const buffer = allocateTable(agents.length);
    const values = new Float64Array(buffer);
    // Small batches in a small game, so that every lane has work.
    const batchLength = Math.min(BATCH_LENGTH, Math.ceil(values.length / (16 * evaluator.lanes)));
    const never = new AbortController().signal;
    let next = 1;
    const lane = async (): Promise<void> => {
      while (next < values.length) {
        const batch = Uint32Array.from({ length: Math.min(batchLength, values.length - next) }, () => next++);
        for (let masks = batch.filter((mask) => sizeOf(mask) <= maxSize); masks.length > 0;) {
          const found = await evaluator.evaluate(masks, never);
          for (const [index, value] of found.entries()) values[masks[index]] = value;
          masks = masks.subarray(found.length);
        }
      }
    };
    await Promise.all(Array.from({ length: evaluator.lanes }, lane));
    return { agents, sense, table: { kind: 'memory', buffer }, readAs: 'a value function' };
  } finally {
    await evaluator.close();
  }
}

async function open(path: string, { params, threads, valueTimeout, keepValues: dir }: GameOptions): Promise<Evaluator> {
  const { openFunction } = await import('@ddpstar/agent/functions/open-function');
  const evaluator = await openFunction(path, {
    params,
    threads: threads ?? availableThreads(),
    timeoutSeconds: valueTimeout,
  });
  if (dir === undefined) return evaluator;
  const { keepValues } = await import('@ddpstar/agent/functions/keep-values');
  return keepValues(evaluator, { dir, path, params });
}
