import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '@ddpstar/game/errors';
import type { Evaluator } from './evaluator.ts';
import { functionKind, startsLikeProgram } from './function-file.ts';
import { ProgramRunner } from './program-runner.ts';
import { RunnerPool } from './runner-pool.ts';
import type { Launch, Runner } from './runner.ts';
import { ThreadRunner } from './thread-runner.ts';

const LEAST_START_SECONDS = 60;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;
const PYTHON = process.platform === 'win32' ? 'python' : 'python3';

export interface FunctionOptions {
  /** Handed to the function. Default: `{}`. */
  params?: unknown;
  threads: number;
  /** How long one value may take. Default: 600. */
  timeoutSeconds?: number;
  /** Gives up on a function that is still starting. */
  signal?: AbortSignal;
  /** On a replica: the name that clients know it by. The function is told that its parameters are a client's. */
  installedAs?: string;
}

/** Opens the ES module or the program at `path`. */
export async function openFunction(path: string, options: FunctionOptions): Promise<Evaluator> {
  const { threads, timeoutSeconds, signal, installedAs } = options;
  signal?.throwIfAborted();
  const label = installedAs === undefined ? path : `function ${installedAs}`;
  const launch = { path: resolve(path), label, params: options.params ?? {}, env: environment(installedAs) };
  const create = runnerFactory(launch);
  const start = (): Runner => limitStart(create(), Math.max(LEAST_START_SECONDS, timeoutSeconds ?? 0));

  const first = start();
  const giveUp = (): void => void first.end('it was stopped');
  signal?.addEventListener('abort', giveUp);
  try {
    return new RunnerPool(await first.ready, first, start, { label, threads, timeoutSeconds });
  } catch (error) {
    await first.end('it could not start');
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', giveUp);
  }
}

function runnerFactory(launch: Launch): () => Runner {
  const { path, label } = launch;
  if (!may(path, constants.R_OK) || !statSync(path).isFile()) {
    throw new InputError(`${label}: there is no such file, or it cannot be read`);
  }
  const kind = functionKind(path);
  if (kind === undefined) {
    throw new InputError(`${label} is no value function: give a .js, .mjs or .py file, a script with #! or a binary`);
  }
  if (kind === 'module') {
    try {
      structuredClone(launch.params);
    } catch (error) {
      throw new InputError(`${label}: the parameters must be plain data: ${messageOf(error)}`);
    }
    return () => new ThreadRunner(launch);
  }
  const executable = may(path, constants.X_OK);
  if (kind === 'program' && !executable) throw new InputError(`${label} is not executable: run chmod +x on it`);
  const runsItself = kind === 'program' || (executable && process.platform !== 'win32' && startsLikeProgram(path));
  return () => new ProgramRunner(runsItself ? [path] : [PYTHON, path], launch);
}

function may(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

function environment(installedAs: string | undefined): NodeJS.ProcessEnv {
  // These hold the credentials for the broker.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(DDPSTAR|NATS)_/i.test(name));
  return {
    // Without these, an answer waits in Python's buffer, and text follows the locale.
    PYTHONUNBUFFERED: '1',
    PYTHONIOENCODING: 'utf-8',
    ...Object.fromEntries(inherited),
    ...(installedAs === undefined ? {} : { DDPSTAR_INSTALLED_AS: installedAs }),
  };
}

function limitStart(runner: Runner, seconds: number): Runner {
  const reason = `it did not describe its game in ${seconds} s; flush each line it prints, or raise --value-timeout`;
  const timer = setTimeout(() => void runner.end(reason), Math.min(seconds * 1000, LONGEST_TIMER_MILLISECONDS));
  const clear = (): void => clearTimeout(timer);
  runner.ready.then(clear, clear);
  return runner;
}
