import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { InputError, questionOf } from '@ddpstar/game/errors';
import { tableOf, tableOfPairs } from '@ddpstar/game/kinds';
import { loadTable } from '@ddpstar/game/load-table';
import { readGame, type ReadOptions } from '../read-game.ts';

const folder = mkdtempSync(join(tmpdir(), 'ddpstar-game-'));
let count = 0;

/** A new path. Its name says nothing of the format unless an extension is given. */
export function scratchPath(extension = '') {
  return join(folder, `game${++count}${extension}`);
}

export function fileOf(content: string | Uint8Array, extension = '') {
  const path = scratchPath(extension);
  writeFileSync(path, content);
  return path;
}

export async function load(path: string, options: ReadOptions = {}) {
  const game = await readGame(path, options);
  const table = game.kind === 'table' ? game : await (game.kind === 'listed' ? tableOf(game) : tableOfPairs(game));
  return { ...game, values: Array.from(await loadTable(table, options.maxSize)) };
}

export function read(content: string | Uint8Array, options: ReadOptions = {}, extension = '') {
  return load(fileOf(content, extension), options);
}

/** The message with which the content is refused as bad input. */
export async function refusal(content: string | Uint8Array, options: ReadOptions = {}, extension = '') {
  const outcome = await read(content, options, extension).catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  await checkQuestion(outcome, options, (answered) => read(content, answered, extension));
  return outcome.message.replaceAll(folder, '');
}

/** These refuse an option that was given, or give advice that needs more than an option. */
const NO_ANSWER =
  /does not apply|drop --|give only one of|rules out --|^--|: --|under --|--apart$|--params|fill them in|past the limit/;

/** Every refusal that advises a flag must also ask, without flags, and some answer must lead further. */
async function checkQuestion(error: Error, options: ReadOptions, again: (options: ReadOptions) => Promise<unknown>) {
  const question = questionOf(error);
  if (/ \(?--[a-z]/.test(error.message) && !NO_ANSWER.test(error.message))
    expect(question, error.message).toBeDefined();
  expect(JSON.stringify(question ?? '')).not.toMatch(/--[a-z]/);
  const fault = ({ message }: Error) => message.replace(/game\d+/g, '');
  for (const { options: answer, drops = [] } of question?.choices ?? []) {
    if ('quota' in answer) continue;
    const kept = Object.entries(options).filter(([name]) => !drops.includes(name));
    if ((await again({ ...Object.fromEntries(kept), ...answer }).then(() => '', fault)) !== fault(error)) return;
  }
  expect(question, error.message).toBeUndefined();
}

/** Three agents, in binary order. No two values are the same, so any mix-up shows. */
export const VALUES = [0, 10, 20.5, 45, 30, 52.25, 61, 100];

/** One line for each non-empty coalition of that game. */
export function rows<T>(agents: T[], rowOf: (members: T[], value: number, mask: number) => string) {
  const membersOf = (mask: number) => agents.filter((_, agent) => mask & (1 << agent));
  return VALUES.slice(1)
    .map((value, index) => `${rowOf(membersOf(index + 1), value, index + 1)}\n`)
    .join('');
}

export const ABC = ['A', 'B', 'C'];
export const CLEAN_CSV = `coalition,value\n${rows(ABC, (members, value) => `"${members}",${value}`)}`;
