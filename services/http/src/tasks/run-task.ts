// Runs the one task of this thread.
import { parentPort, workerData } from 'node:worker_threads';
import { blameAddressSpace } from '@ddpstar/game/address-space';
import { limitMemory } from '@ddpstar/game/limits';
import { withOptionWords } from '@ddpstar/library/option-words';
import { fileIn } from '../folder.ts';
import { problemOf } from '../refusal.ts';
import { type FromThread, TASKS, type ThreadData, type ToThread } from './tasks.ts';

const { name, input, settings } = workerData as ThreadData;
limitMemory(settings.memory);
const controllers = { abort: new AbortController(), wrapUp: new AbortController() };
const send = (message: FromThread): void => parentPort?.postMessage(message);
parentPort?.on('message', (request: ToThread) => controllers[request].abort());

/** The readers name a file by its path, which is no business of the caller's. */
function withoutPath<Value>(value: Value): Value {
  const { folder } = input;
  if (typeof value === 'string' && folder.fileName !== undefined)
    return value.replaceAll(fileIn(folder, 'game'), () => folder.fileName ?? '') as Value;
  if (Array.isArray(value)) return value.map(withoutPath) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, withoutPath(field)])) as Value;
}

async function run(): Promise<FromThread> {
  try {
    const output = await TASKS[name](input as never, {
      ...settings,
      signal: controllers.abort.signal,
      wrapUp: controllers.wrapUp.signal,
      onProgress: (progress) => send({ progress }),
    });
    return { output };
  } catch (error) {
    const problem = problemOf(blameAddressSpace(error));
    return { problem: withoutPath({ ...problem, error: withOptionWords(problem.error) }) };
  }
}

void run().then(send);
