import type { Bus } from '@ddpstar/bus/bus';
import { OWN_FUNCTION } from '@ddpstar/embedded/embedded';
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { InputError, messageOf } from '@ddpstar/game/errors';
import type { ListedGame } from '@ddpstar/game/game';
import { formatBytes } from '@ddpstar/game/text';
import { encode } from '@ddpstar/protocol/codec';
import {
  encodeSubmission,
  MAX_PARAMS_BYTES,
  type JobOptions,
  type GameDescription,
  type ListSize,
  type Submission,
} from '@ddpstar/protocol/job';
import { subjects, type JobId } from '@ddpstar/protocol/subjects';
import type { OpenGame } from '../open-game.ts';
import type { SolveOptions } from '../options.ts';

/** With fewer agents even the rounds of splits take a fraction of a second, and ties come out as they always have. */
const SWEEPS_FROM = 21;

export function submissionOf(
  game: OpenGame,
  options: JobOptions,
  given: SolveOptions,
  submittedAt: number,
): Submission {
  const deadline = given.timeLimit === undefined ? null : submittedAt + 1000 * given.timeLimit;
  const common = { label: game.label.slice(-1000), options, submittedAt, deadline, attempt: 0 };
  if (game.kind === 'installed') {
    if (!/^[\w.-]{1,100}$/.test(game.name)) {
      throw new InputError(`${JSON.stringify(game.name)} is no function's name: that is letters, digits, _, - and .`);
    }
    return {
      ...common,
      function: { name: game.name, params: paramsText(given.params), mayList: true },
      sweepsFrom: SWEEPS_FROM,
    };
  }
  if (game.kind === 'listed') return { ...common, list: listSizeOf(game) };
  if (game.kind === 'pairwise') return { ...common, pairs: { ...namedSizeOf(game), divisor: game.divisor } };
  const { agents, sense } = game.kind === 'table' ? game : game.evaluator;
  const own = game.kind === 'function' ? { name: OWN_FUNCTION, params: '{}', mayList: true } : undefined;
  if (agents.length > MAX_AGENTS) return { ...common, function: own };
  const maySweep = agents.length >= SWEEPS_FROM && options.algorithm === 'pruned' && !options.grandCoalition;
  return { ...common, game: { agents, sense }, function: own, ...(maySweep && { sweepsFrom: SWEEPS_FROM }) };
}

function namedSizeOf({ agents, sense }: GameDescription): Pick<ListSize, 'sense' | 'agentCount' | 'nameBytes'> {
  return { sense, agentCount: agents.length, nameBytes: Buffer.byteLength(JSON.stringify(agents)) };
}

function listSizeOf(game: ListedGame): ListSize {
  const { values, members } = game.columns;
  return { ...namedSizeOf(game), coalitionCount: values.length, memberCount: members.length };
}

export function submit(bus: Bus, job: JobId, submission: Submission, signal: AbortSignal): Promise<void> {
  return bus.append(subjects.event(job, 'submit'), encodeSubmission(submission), { signal });
}

/** Also clears what was uploaded for a job that was never submitted. */
export function cancel(bus: Bus, job: JobId, signal: AbortSignal): Promise<void> {
  return bus.append(subjects.event(job, 'cancel'), encode({}), { signal });
}

/** Has the job end with the best structure so far. */
export function wrapUp(bus: Bus, job: JobId, signal: AbortSignal): Promise<void> {
  return bus.append(subjects.event(job, 'cancel'), encode({ wrapUp: true }), { signal });
}

function paramsText(params: unknown): string {
  let text: string;
  try {
    text = JSON.stringify(params ?? {});
  } catch (error) {
    throw new InputError(`the parameters must be JSON: ${messageOf(error)}`);
  }
  const bytes = Buffer.byteLength(text);
  if (bytes <= MAX_PARAMS_BYTES) return text;
  throw new InputError(
    `the parameters take ${formatBytes(bytes)} as JSON, past the limit of ${formatBytes(MAX_PARAMS_BYTES)}: install large data beside the function`,
  );
}
