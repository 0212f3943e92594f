import { InputError } from '@ddpstar/game/errors';
import { formatJson } from '../terminal/json.ts';
import { type GameOptions, loadGame } from '../verify/load-game.ts';
import { isOfVote, loadVote } from '../verify/load-vote.ts';
import { readResult, saysInfeasible } from '../verify/read-result.ts';
import { Refutation } from '@ddpstar/verify/refutation';
import { checkShape } from '@ddpstar/verify/shape';
import { checkVoteShape } from '@ddpstar/verify/votes/verify-vote';
import { explain, groupOf } from './explain.ts';
import { explainVote, voteExplanationText } from './explain-vote.ts';
import { explanationText } from './explanation-text.ts';

export interface Question {
  coalition: string[];
  json?: boolean;
  timeLimit?: number;
}

export async function runExplain(
  gamePath: string,
  resultPath: string,
  options: GameOptions,
  question: Question,
): Promise<string> {
  try {
    const json = await readResult(resultPath);
    if (isOfVote(json, options)) {
      const { result } = checkVoteShape(json);
      const answer = explainVote(
        await loadVote(gamePath, options, result),
        result,
        await groupOf(question.coalition, result.agents),
      );
      return question.json ? formatJson(answer) : voteExplanationText(answer, result);
    }
    if (saysInfeasible(json)) {
      throw new InputError(
        `${resultPath} says that no structure is possible, so there is nothing to compare a group with. \`ddpstar verify\` checks that claim`,
      );
    }
    const { result } = checkShape(json);
    // Before the game is loaded, which can take long.
    const group = await groupOf(question.coalition, result.agents);
    const effort = { threads: options.threads, timeLimit: question.timeLimit };
    const explanation = await explain(await loadGame(gamePath, options, result), result, group, effort);
    return question.json ? formatJson(explanation) : explanationText(explanation, result);
  } catch (error) {
    if (!(error instanceof Refutation)) throw error;
    throw new InputError(`${resultPath} is not a result of ${gamePath}: ${error.message}`);
  }
}
