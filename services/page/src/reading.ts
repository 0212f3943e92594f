import { readGame } from '@ddpstar/formats/read-game';
import { openGame, type Game } from '@ddpstar/library/open-game';
import { checkOptions, type SolveOptions } from '@ddpstar/library/options';
import { openVote, type VoterWeights } from '@ddpstar/library/vote';
import type { Reading } from './reading-types.ts';

/**
 * How a file or a game's data is understood. A path is always read as a table, never run.
 * Where that takes an answer, `questionOf` (in `@ddpstar/game/errors`) gives the question of the `InputError`.
 */
export async function readingOf(game: Game | VoterWeights, options: SolveOptions): Promise<Reading> {
  checkOptions(options);
  const { quota } = options;
  if (quota !== undefined) {
    const { agents, readAs } = await openVote(game as string, { ...options, quota });
    return { kind: 'vote', sense: 'profit', agents, sentence: readAs, remarks: [], choices: [] };
  }
  const opened = typeof game === 'string' ? await readGame(game, options) : await openGame(game as Game, options, 1);
  if (opened.kind === 'function' || opened.kind === 'installed') throw new Error('a function has no reading');
  const { sense, agents, readAs } = opened;
  const kind = opened.kind === 'pairwise' ? 'pairs' : 'coalitions';
  return { kind, sense, agents, sentence: readAs, remarks: [], choices: [] };
}
