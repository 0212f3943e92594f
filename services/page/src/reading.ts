import { previewRows, type Preview } from '@ddpstar/formats/preview-rows';
import { readGame } from '@ddpstar/formats/read-game';
import { ALL_CONTENTS, askContent, askSense } from '@ddpstar/formats/read/questions';
import { asking, InputError, questionOf } from '@ddpstar/game/errors';
import type { GivenGame } from '@ddpstar/game/kinds';
import type { Question } from '@ddpstar/game/question';
import { openGame, type Game } from '@ddpstar/library/open-game';
import { checkOptions, type SolveOptions } from '@ddpstar/library/options';
import { openVote, type VoterWeights } from '@ddpstar/library/vote';
import type { Reading, ReadingQuestion } from './reading-types.ts';

type Found = Pick<Reading, 'kind' | 'sense' | 'agents' | 'count' | 'wishes'> & { readAs: string };

/** Up to a semicolon that is not in the user's own text. */
const CLAUSE = /(?:"(?:[^"\\]|\\.)*"|[^;])+/g;

/**
 * How a file or a game's data is understood. A path is always read as a table, never run.
 * Where that takes an answer, `questionOf` (in `@ddpstar/game/errors`) gives the question of the `InputError`.
 */
export async function readingOf(game: Game | VoterWeights, options: SolveOptions): Promise<Reading> {
  checkOptions(options);
  const isFile = typeof game === 'string';
  const guesses = new Map<string, Question>();
  const listening = { ...options, onGuess: (guess: Question) => void guesses.set(guess.text, guess) };
  const preview = async (): Promise<Preview | undefined> => {
    const sheet = [...guesses.values()].map((guess) => chosenIn(guess)?.sheet).find(Boolean);
    return isFile ? previewRows(game, { ...options, sheet }) : undefined;
  };
  try {
    const { readAs, ...found } = await open(game, listening);
    const [sentence, ...remarks] = (readAs.match(CLAUSE) ?? ['']).map((clause) => clause.trim());
    const sense = askSense(undefined, found.sense);
    const usual = [
      ...(isFile ? [askContent(ALL_CONTENTS, undefined, found.kind === 'wishes' ? 'pairs' : found.kind)] : []),
      ...(found.kind === 'coalitions' || found.kind === 'pairs' || found.sense === 'cost' ? [sense] : []),
    ];
    const choices = new Map([...usual.map((guess) => [guess.text, guess] as const), ...guesses]);
    return {
      ...{ ...found, sentence, remarks },
      choices: [...choices.values()].filter((guess) => guess.choices.length > 1),
      preview: await preview(),
    };
  } catch (error) {
    if (!(error instanceof InputError) || !isFile) throw error;
    const sheets = [...guesses.values()].find((guess) => guess.choices.length > 1 && chosenIn(guess)?.sheet);
    const question: ReadingQuestion = {
      ...(questionOf(error) ?? { ...askContent(ALL_CONTENTS), isLastResort: true }),
      sheets,
      preview: await preview(),
    };
    throw asking(error, question);
  }
}

function chosenIn({ choices }: Question): SolveOptions | undefined {
  return choices.find(({ isChosen }) => isChosen)?.options;
}

async function open(game: Game | VoterWeights, options: SolveOptions): Promise<Found> {
  const { quota } = options;
  if (quota !== undefined) {
    const { agents, readAs } = await openVote(game as string | VoterWeights, { ...options, quota });
    return { kind: 'vote', sense: 'profit', agents, readAs };
  }
  const opened = typeof game === 'string' ? await readGame(game, options) : await openGame(game as Game, options, 1);
  if (opened.kind === 'function' || opened.kind === 'installed') throw new InputError('a function has no rows to read');
  const { sense, agents, readAs } = opened;
  if (options.profit && sense === 'cost') {
    const error = new InputError('the game says that its values are costs, so drop --profit');
    throw asking(error, askSense('The file says that they are costs.', undefined, ['cost']));
  }
  return { sense, agents, readAs, ...contentOf(opened, options) };
}

function contentOf(game: GivenGame, { modularity }: SolveOptions): Pick<Reading, 'kind' | 'count' | 'wishes'> {
  if (game.kind === 'listed') return { kind: 'coalitions', count: game.columns.values.length };
  if (game.kind === 'table') {
    const values = game.table.kind === 'memory' ? new Float64Array(game.table.buffer).subarray(1) : undefined;
    return { kind: 'coalitions', count: values?.reduce((count, value) => count + Number(Number.isFinite(value)), 0) };
  }
  const { wishes, weights } = game;
  if (modularity) return { kind: 'network' };
  if (wishes) return { kind: 'wishes', wishes, count: wishes.reduce((count, { length }) => count + length, 0) };
  return { kind: 'pairs', count: weights.reduce((count, weight) => count + Number(weight !== 0), 0) / 2 };
}
