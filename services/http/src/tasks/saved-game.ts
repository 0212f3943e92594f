import { readFileSync } from 'node:fs';
import { isFunctionFile } from '@ddpstar/agent/functions/function-file';
import { InputError } from '@ddpstar/game/errors';
import { checkRequestOptions, type RequestOptions } from '../api/options.ts';
import { parseJson } from '../api/parse-json.ts';
import { checkJobRequest, type JsonGame } from '../api/requests.ts';
import { fileIn, type Folder } from '../folder.ts';

export interface SavedGame {
  /** The path of the upload, or the game itself. */
  game: string | JsonGame;
  options: RequestOptions;
  title: string;
}

/** Every task gets its game from here, so the library never sees a path of the caller's or a file that it would run. */
export function savedGame(folder: Folder): SavedGame {
  const text = readFileSync(fileIn(folder, 'request'), 'utf8');
  const { fileName: title } = folder;
  if (title === undefined) return checkJobRequest(parseJson(text, 'the body'));
  const game = fileIn(folder, 'game');
  if (isFunctionFile(game)) {
    throw new InputError(
      `${title} is a program, and the server runs none that is sent to it. Send a table of values, or name a function that is installed with --functions`,
    );
  }
  return { game, options: checkRequestOptions(parseJson(text, 'the field "options"')), title };
}

/** What a job's request says of how to run it. */
export interface Heading {
  title: string;
  timeLimit?: number;
  /** Whether there is a search, whose best structure so far can be given. */
  canEndEarly: boolean;
}

export function headingOf(folder: Folder): Heading {
  const { title, options } = savedGame(folder);
  return { title, timeLimit: options.timeLimit, canEndEarly: options.quota === undefined && !options.grandCoalition };
}
