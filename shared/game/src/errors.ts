import type { Question } from './question.ts';

/** The game, a file or an option is wrong, and the user can put it right. The command exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

const questions = new WeakMap<object, Question>();

/** The same error, with the question whose answer would put it right. It is kept apart, so that logs do not show it. */
export function asking<Refusal extends InputError>(error: Refusal, question: Question | undefined): Refusal {
  if (question?.choices.length) questions.set(error, question);
  return error;
}

export function questionOf(error: unknown): Question | undefined {
  return error instanceof InputError ? questions.get(error) : undefined;
}

/** The options call a game's values costs, and the game calls them profits. */
export class SenseConflict extends InputError {}

/** No structure is possible: the permitted coalitions cannot hold each agent exactly once. The command exits with 3. */
export class InfeasibleError extends Error {
  override readonly name = 'InfeasibleError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
