import { InfeasibleError, InputError, messageOf, questionOf } from '@ddpstar/game/errors';
import type { Problem } from './api/replies.ts';

const STATUS_BY_KIND = { input: 400, infeasible: 400, cancelled: 409, failed: 500 };

/** What a request is answered with in place of what it asked for. */
export class Refusal extends Error {
  constructor(
    readonly problem: Problem,
    readonly status = STATUS_BY_KIND[problem.errorKind],
  ) {
    super(problem.error);
  }
}

/** Where waiting may help, the request is not at fault. */
export function refusal(status: number, error: string): Refusal {
  return new Refusal({ error, errorKind: status < 429 ? 'input' : 'failed' }, status);
}

export const CANCELLED: Problem = { error: 'the job was cancelled', errorKind: 'cancelled' };

export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) return error.problem;
  const errorKind = error instanceof InputError ? 'input' : error instanceof InfeasibleError ? 'infeasible' : 'failed';
  return { error: messageOf(error), errorKind, question: questionOf(error) as Problem['question'] };
}
