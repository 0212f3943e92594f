import type { Evaluator } from './evaluator.ts';

/** The value functions that a replica may run. */
export interface FunctionLibrary {
  /** Called with each heartbeat, so it must be cheap. */
  names(): string[];
  /** Rejects with an `InputError` if the name, the parameters or the game is wrong. */
  open(name: string, params: unknown, signal?: AbortSignal): Promise<Evaluator>;
}
