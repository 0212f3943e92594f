import { parentPort } from 'node:worker_threads';
import { InputError, messageOf } from '@ddpstar/game/errors';
import { runTask } from '../compute/tasks.ts';
import type { Reply, Request } from '../compute/thread-pool.ts';

parentPort?.on('message', ({ name, input }: Request) => {
  let reply: Reply;
  try {
    reply = runTask(name, input);
  } catch (error) {
    reply = { error: messageOf(error), isInputError: error instanceof InputError };
  }
  parentPort?.postMessage(reply);
});
