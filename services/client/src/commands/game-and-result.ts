import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '@ddpstar/game/errors';
import { fileError } from '@ddpstar/game/file-error';
import type { Command } from 'commander';
import type { GameOptions } from '../verify/load-game.ts';
import { positiveNumber, wholeNumber } from './arguments.ts';
import { addReadOptions, readOptionsOf } from './read-options.ts';

export type GameFlags = Omit<GameOptions, 'read' | 'params'> & { params?: string };

/** What the commands that hold a result against its game have in common. */
export function addGameAndResult(command: Command): Command {
  command
    .argument('<game>', 'the table or value function that was solved, or - for standard input')
    .argument('<result>', 'the output of solve --json, or - for standard input')
    .option('--params <file.json>', "the value function's parameters")
    .option('--threads <k>', 'the number of threads (default: all cores)', wholeNumber(1))
    .option('--value-timeout <seconds>', 'how long the function may take for one value', positiveNumber)
    .option('--keep-values <dir>', "keep the function's values here, and trust those already kept");
  return addReadOptions(command);
}

export function gameOptionsOf(game: string, result: string, flags: GameFlags): GameOptions {
  if (game === '-' && result === '-')
    throw new InputError('only one of the game and the result can come from standard input');
  return {
    ...flags,
    read: readOptionsOf(flags),
    params: flags.params === undefined ? undefined : readParams(flags.params),
  };
}

function readParams(path: string): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(readFileSync(path)));
  } catch (error) {
    throw error instanceof SyntaxError
      ? new InputError(`${path} is not JSON: ${messageOf(error)}`)
      : fileError(error, path, 'read');
  }
}
