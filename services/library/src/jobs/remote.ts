import { connectBus, type NatsBus } from '@ddpstar/bus/nats/connect';
import { NatsOptionsError } from '@ddpstar/bus/nats/options';
import { InputError } from '@ddpstar/game/errors';
import type { SolveOptions } from '../options.ts';

/** Waits for as long as the server is out of reach, and says so through `onProgress`. */
export async function connectClient({ nats = '', signal, onProgress }: SolveOptions): Promise<NatsBus> {
  const server = typeof nats === 'string' ? { url: nats } : nats;
  const onWaiting = (cause: string): void => onProgress?.({ phase: 'waiting', detail: `for ${cause}` });
  try {
    return await connectBus({ role: 'client', ...server, signal, onWaiting });
  } catch (error) {
    throw error instanceof NatsOptionsError ? new InputError(error.message) : error;
  }
}
