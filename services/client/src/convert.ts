import { readFileSync, statSync } from 'node:fs';
import type { Evaluator } from '@ddpstar/agent/functions/evaluator';
import { isFunctionFile } from '@ddpstar/agent/functions/function-file';
import { sizeOf } from '@ddpstar/game/coalition';
import { InputError, messageOf } from '@ddpstar/game/errors';
import { allocateTable, forbiddenValue } from '@ddpstar/game/game';
import { loadTable } from '@ddpstar/game/load-table';
import { availableThreads } from '@ddpstar/game/machine';
import { readGame, type ReadOptions } from '@ddpstar/game/read-game';
import { type Layout, LAYOUTS, layoutOfPath } from '@ddpstar/game/write/layouts';
import { checkWritable } from '@ddpstar/game/write/output';
import { type LoadedGame, writeGame } from '@ddpstar/game/write/write-game';

export interface ConvertOptions {
  out: string;
  to?: Layout;
  params?: string;
  threads?: number;
  valueTimeout?: number;
}

const MAX_BATCH = 1024;

/** Writes a table or a value function in a layout, and says on standard error how it was read. */
export async function convert(path: string, options: ConvertOptions, readOptions: ReadOptions): Promise<void> {
  const { out } = options;
  const layout = options.to ?? layoutOfPath(out);
  if (!layout)
    throw new InputError(`${out}: its name does not say the layout; add --to with one of ${LAYOUTS.join(', ')}`);
  if (isSameFile(path, out)) throw new InputError(`${out} is the file being read; write to another`);
  await checkWritable(out);

  let game: LoadedGame;
  if (isFunctionFile(path)) game = await evaluated(path, options, readOptions);
  else {
    if (options.params !== undefined) throw new InputError(`--params is for a value function, and ${path} is a table`);
    const read = await readGame(path, readOptions);
    game = { ...read, values: loadTable(read, readOptions.maxSize) };
    console.error(`Read as ${read.readAs}.`);
  }
  const needed = await writeGame(game, layout, out);
  if (needed.length > 0) console.error(`To read back exactly this game, add ${needed.join(' ')}`);
}

function isSameFile(first: string, second: string): boolean {
  try {
    const [one, other] = [statSync(first), statSync(second)];
    return one.isFile() && one.dev === other.dev && one.ino === other.ino;
  } catch {
    return false;
  }
}

function paramsIn(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
  } catch (error) {
    throw new InputError(`--params ${path}: ${messageOf(error)}`);
  }
}

async function evaluated(
  path: string,
  options: ConvertOptions,
  { cost, maxSize = Infinity }: ReadOptions,
): Promise<LoadedGame> {
  const { openFunction } = await import('@ddpstar/agent/functions/open-function');
  const evaluator = await openFunction(path, {
    params: options.params === undefined ? undefined : paramsIn(options.params),
    threads: options.threads ?? availableThreads(),
    timeoutSeconds: options.valueTimeout,
  });
  try {
    const { agents, sense } = evaluator;
    if (cost && sense !== 'cost')
      throw new InputError(`${path} states its own sense, so --cost does not apply; set sense to "cost" in it`);
    return { agents, sense, values: await evaluateAll(evaluator, maxSize) };
  } finally {
    await evaluator.close();
  }
}

async function evaluateAll(evaluator: Evaluator, maxSize: number): Promise<Float64Array> {
  const values = new Float64Array(allocateTable(evaluator.agents.length)).fill(forbiddenValue(evaluator.sense), 1);
  const { signal } = new AbortController();
  let next = 1;
  async function lane(): Promise<void> {
    // Batches start small, so that a few slow values are still spread over all lanes.
    for (let length = 1; next < values.length; length = Math.min(2 * length, MAX_BATCH)) {
      const batch: number[] = [];
      for (; next < values.length && batch.length < length; next++) if (sizeOf(next) <= maxSize) batch.push(next);
      for (let masks = Uint32Array.from(batch); masks.length > 0;) {
        const done = await evaluator.evaluate(masks, signal);
        done.forEach((value, index) => (values[masks[index]] = value));
        masks = masks.subarray(done.length);
      }
    }
  }
  await Promise.all(Array.from({ length: evaluator.lanes }, lane));
  return values;
}
