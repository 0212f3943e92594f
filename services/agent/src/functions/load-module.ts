import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { InputError } from '@ddpstar/game/errors';
import { describeThrown } from './checks.ts';

/** Imports a module and has its default export make the game. */
export async function loadGame(path: string, params: unknown, label: string): Promise<unknown> {
  let makeGame: unknown;
  try {
    ({ default: makeGame } = (await import(pathToFileURL(path).href)) as { default?: unknown });
  } catch (thrown) {
    const hint = thrown instanceof SyntaxError ? syntaxHint(path, thrown) : '';
    throw new InputError(`${label} could not be loaded: ${describeThrown(thrown)}${hint}`);
  }
  if (typeof makeGame !== 'function') {
    throw new InputError(
      `${label}: the default export must be a function: export default (params) => ({ agents, value })`,
    );
  }
  try {
    return await (makeGame as (params: unknown) => unknown)(params);
  } catch (thrown) {
    throw new InputError(`${label} could not start: ${describeThrown(thrown)}`);
  }
}

function syntaxHint(path: string, error: SyntaxError): string {
  if (/token 'export'|outside a module/.test(error.message) && !path.endsWith('.mjs')) {
    return '; if Node took it for CommonJS, give it the extension .mjs';
  }
  // An import's error leaves out the line, which only Node's own report has.
  const line = spawnSync(process.execPath, ['--check', path], { encoding: 'utf8' }).stderr?.match(/^.*:(\d+)\r?\n/);
  return line ? ` (line ${line[1]})` : '';
}
