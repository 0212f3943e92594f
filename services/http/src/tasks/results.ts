// What is made from a finished job.
import { readFileSync } from 'node:fs';
import { explain, groupOf } from '@ddpstar/command/explain/explain';
import { explainVote, voteExplanationText } from '@ddpstar/command/explain/explain-vote';
import { explanationText } from '@ddpstar/command/explain/explanation-text';
import { loadOpenGame } from '@ddpstar/command/verify/load-game';
import { InputError, messageOf } from '@ddpstar/game/errors';
import { openVote, type VoterWeights } from '@ddpstar/library/vote';
import type { AnyResult } from '@ddpstar/protocol/result';
import type { VoteResult } from '@ddpstar/protocol/vote-result';
import { renderReport } from '@ddpstar/report/page/report';
import { renderVoteReport } from '@ddpstar/report/page/vote-report';
import { resultCsv } from '@ddpstar/report/result-csv';
import { voteCsv } from '@ddpstar/report/vote';
import { parseJson } from '../api/parse-json.ts';
import { checked, explainRequestSchema } from '../api/requests.ts';
import { fileIn, type Folder } from '../folder.ts';
import { open, optionsOf } from './open.ts';
import { savedGame } from './saved-game.ts';
import type { TaskContext } from './tasks.ts';

/** For each of an explanation's searches, unless the request says. Someone is waiting for the answer. */
const EXPLAIN_SECONDS = 10;

function resultIn(folder: Folder): AnyResult | VoteResult {
  return JSON.parse(readFileSync(fileIn(folder, 'result'), 'utf8')) as AnyResult | VoteResult;
}

export function csv({ folder }: { folder: Folder }): string {
  const result = resultIn(folder);
  return 'vote' in result ? voteCsv(result) : resultCsv(result);
}

export async function report(
  { folder, ...about }: { folder: Folder; title: string; readAs?: string },
  context: TaskContext,
): Promise<string> {
  const result = resultIn(folder);
  if ('vote' in result) return renderVoteReport(result, about);
  const game = result.options.pairs || result.options.modularity ? await open(savedGame(folder), context) : undefined;
  return renderReport(result, { ...about, pairs: game?.kind === 'pairwise' ? game : undefined });
}

/** As JSON, since it may name every agent. */
export async function explanation(
  { folder, body }: { folder: Folder; body: string },
  context: TaskContext,
): Promise<string> {
  const { coalition, timeLimit = EXPLAIN_SECONDS } = checked(explainRequestSchema, parseJson(body, 'the body'), 'body');
  const result = resultIn(folder);
  const group = await groupIn(result, coalition);
  const saved = savedGame(folder);
  const options = optionsOf(saved, context);
  if ('vote' in result) {
    const vote = await openVote(saved.game as string | VoterWeights, { ...options, quota: result.options.quota });
    const answer = explainVote(vote, result, group);
    return JSON.stringify({ text: voteExplanationText(answer, result), ...answer });
  }
  const game = await loadOpenGame(await open(saved, context), saved.title, options, result);
  const answer = await explain(game, result, group, { threads: options.threads, timeLimit });
  return JSON.stringify({ text: explanationText(answer, result), ...answer });
}

async function groupIn({ agents }: AnyResult | VoteResult, coalition: string[]): Promise<number[]> {
  try {
    return await groupOf(coalition, agents);
  } catch (error) {
    throw new InputError(
      messageOf(error)
        .replace(/^--/, '')
        .replace(/a --coalition of its own$/, 'an entry of its own'),
    );
  }
}
