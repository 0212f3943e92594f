// The routes that take a game.
import { unlessAborted } from '@ddpstar/bus/signals';
import { bytesIn, type Folder, newFolder, removeFolder } from '../folder.ts';
import type { Jobs } from '../jobs/jobs.ts';
import { checkTimeLimit } from '../jobs/limits.ts';
import { type Heading, headingOf } from '../tasks/saved-game.ts';
import type { Workshop } from '../tasks/workshop.ts';
import type { Call, Handler } from './call.ts';
import { receiveGame } from './receive.ts';

/** JSON of this size is checked in a few milliseconds, and so sooner than a thread starts. */
const SMALL_BYTES = 2 ** 17;

export function gameRoutes(
  jobs: Jobs,
  workshop: Workshop,
  onSubmitted: (caller: string, job: string) => void,
): Record<'submitJob' | 'read', Handler> {
  const { threads, root, limits } = workshop;

  /** The folder is removed if `act` fails, and is otherwise left to it. */
  const withGame = <Value>(
    { request, caller, signal }: Call,
    act: (folder: Folder) => Promise<Value>,
  ): Promise<Value> =>
    workshop.admit(caller, async () => {
      const folder = await newFolder(root);
      try {
        // The parser of forms would wait for ever on a connection that closed before it began.
        await unlessAborted(receiveGame(request, folder, limits.maxUpload), signal);
        return await act(folder);
      } catch (error) {
        await removeFolder(folder);
        throw error;
      }
    });

  const check = async (folder: Folder, { caller, signal }: Call): Promise<Heading> =>
    folder.fileName !== undefined || (await bytesIn(folder)) <= SMALL_BYTES
      ? headingOf(folder)
      : workshop.inTurn(caller, signal, (signal) => threads.run('heading', { folder }, { signal }));

  return {
    async submitJob(call) {
      const { caller: owner, reply, signal } = call;
      await jobs.checkRoom(owner, signal);
      const id = await withGame(call, async (folder) => {
        const heading = await check(folder, call);
        checkTimeLimit(heading.timeLimit, limits);
        return jobs.submit({ ...heading, owner, folder }, signal);
      });
      onSubmitted(owner, id);
      reply.header('location', `/v1/jobs/${id}`);
      return { id };
    },
    read: (call) =>
      withGame(call, async (folder) => {
        const reading = await workshop.inTurn(call.caller, call.signal, (signal) =>
          threads.run('reading', { folder }, { signal }),
        );
        await removeFolder(folder);
        return reading;
      }),
  };
}
