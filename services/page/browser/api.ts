// The server's routes. Addresses are relative, so that the page also works behind a proxy's prefix.
import type { Answer } from '@ddpstar/game/question';
import type { AnyResult, Progress } from '@ddpstar/protocol/result';
import type { VoteResult } from '@ddpstar/protocol/vote-result';
import type { Example, Reading, ReadingQuestion } from '../src/reading-types.ts';
import { recall, remember } from './storage.ts';

export interface Problem {
  error: string;
  errorKind: 'input' | 'infeasible' | 'cancelled' | 'failed' | 'unreachable';
  question?: ReadingQuestion;
}

export interface Job extends Partial<Problem> {
  id: string;
  title: string;
  state: 'waiting' | 'running' | 'done' | 'failed';
  progress?: Progress;
  result?: AnyResult | VoteResult;
}

export interface Explanation {
  text: string;
  forbiddenBy?: string | null;
}

class Refusal extends Error {
  constructor(
    readonly problem: Problem,
    readonly status?: number,
  ) {
    super(problem.error);
  }
}

export function problemOf(error: unknown): Problem {
  return error instanceof Refusal ? error.problem : { error: String(error), errorKind: 'failed' };
}

/** A gateway answers 503 while it shuts down or its broker is away, and its jobs live on. */
export function isPassing(error: unknown): boolean {
  return error instanceof Refusal && (error.status === 503 || error.problem === UNREACHABLE);
}

const TOO_LARGE: Problem = { error: 'The sheet is too large for this server.', errorKind: 'input' };
const UNREACHABLE: Problem = { error: 'The server does not answer. Is it still running?', errorKind: 'unreachable' };

let token = recall<string>('token');
let askForToken: (wasRefused: boolean) => Promise<string>;
let asking: Promise<void> | undefined;

/** Requests that need a token wait until `ask` gives one, and are then sent again. */
export function onTokenNeeded(ask: typeof askForToken): void {
  askForToken = ask;
}

async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const sent = token;
  const headers = { ...init.headers, ...(sent && { authorization: `Bearer ${sent}` }) };
  const response = await fetch(`v1/${path}`, { ...init, headers }).catch(() => {
    throw new Refusal(UNREACHABLE);
  });
  if (response.ok) return response;
  const { status } = response;
  // A proxy refuses with a page of its own.
  const problem = (await response.json().catch(() => (status === 413 ? TOO_LARGE : UNREACHABLE))) as Problem;
  if (status !== 401) throw new Refusal(problem, status);
  if (sent === token) {
    await (asking ??= askForToken(sent !== undefined).then((given) => {
      [token, asking] = [given, undefined];
      remember('token', given);
    }));
  }
  return request(path, init);
}

async function json<Reply>(path: string, init?: RequestInit): Promise<Reply> {
  return (await (await request(path, init)).json()) as Reply;
}

function upload(file: File, options: Answer): RequestInit {
  const body = new FormData();
  body.append('options', JSON.stringify(options));
  body.append('file', file);
  return { method: 'POST', body };
}

const jobPath = (id: string): string => `jobs/${encodeURIComponent(id)}`;

export const api = {
  checkToken: () => request('jobs'),
  examples: () => json<Example[]>('examples'),
  exampleFile: async ({ name, fileName }: Example) =>
    new File([await (await request(`examples/${name}`)).blob()], fileName),
  read: async (file: File, options: Answer, signal: AbortSignal) =>
    (await json<{ reading: Reading }>('readings', { ...upload(file, options), signal })).reading,
  submit: async (file: File, options: Answer) => (await json<{ id: string }>('jobs', upload(file, options))).id,
  /** Answers as soon as the job ends, and otherwise after `seconds`. */
  job: (id: string, seconds: number, signal: AbortSignal) => json<Job>(`${jobPath(id)}?wait=${seconds}`, { signal }),
  stop: (id: string) => request(`${jobPath(id)}/stop`, { method: 'POST' }),
  /** For a job that nobody waits for, which may have ended already. */
  abandon: (id: string) => void request(jobPath(id), { method: 'DELETE' }).catch(() => undefined),
  download: async (id: string, file: string) => (await request(`${jobPath(id)}/${file}`)).blob(),
  explain: (id: string, coalition: readonly string[], signal: AbortSignal) =>
    json<Explanation>(`${jobPath(id)}/explain`, {
      ...{ method: 'POST', signal, body: JSON.stringify({ coalition }) },
      headers: { 'content-type': 'application/json' },
    }),
};
