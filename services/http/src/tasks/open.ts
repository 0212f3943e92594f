import { installedFunctions } from '@ddpstar/agent/functions/installed';
import { InputError } from '@ddpstar/game/errors';
import { flagOf, optionsIn } from '@ddpstar/game/options';
import { type Game, openGame, type OpenGame } from '@ddpstar/library/open-game';
import type { SolveOptions } from '@ddpstar/library/options';
import type { SavedGame } from './saved-game.ts';
import type { TaskContext } from './tasks.ts';

/** A caller may ask for fewer threads than the server has, and not for more. */
export function optionsOf(
  { options }: SavedGame,
  { threads, signal }: TaskContext,
): SolveOptions & { threads: number } {
  return { ...options, threads: Math.min(options.threads ?? threads, threads), signal };
}

/** With `nats` a function is left to the replicas. Otherwise it is one of this server's own. */
export async function open(saved: SavedGame, context: TaskContext, nats?: SolveOptions['nats']): Promise<OpenGame> {
  const { game, title: label } = saved;
  const options = optionsOf(saved, context);
  if (nats || typeof game === 'string' || !('function' in game))
    return { ...(await openGame(game as Game, { ...options, nats }, options.threads)), label };

  const idle = optionsIn('file', 'game').find((name) => name !== 'maxSize' && options[name]);
  if (idle) throw new InputError(`${flagOf(idle)} does not apply to an installed function`);
  if (context.functions === undefined)
    throw new InputError(`this server has no ${label}: it was started without --functions DIR`);
  const library = installedFunctions(context.functions, { threads: options.threads });
  if (!library.names().includes(game.function))
    throw new InputError(`this server has no ${label}. It has: ${library.names().join(', ') || 'none'}`);
  const evaluator = await library.open(game.function, options.params, context.signal);
  return { kind: 'function', evaluator, label, readAs: `the installed ${label}` };
}
