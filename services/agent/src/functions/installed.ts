import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, parse, resolve, sep } from 'node:path';
import { InputError, messageOf } from '@ddpstar/game/errors';
import { show } from './checks.ts';
import { isFunctionFile } from './function-file.ts';
import type { FunctionLibrary } from './library.ts';
import { openFunction, type FunctionOptions } from './open-function.ts';

/** Leaves out hidden entries, such as the `..data` of a ConfigMap, and helpers whose names start with `_`. */
const NAME = /^[a-z0-9][\w.-]{0,99}$/i;
const RESCAN_MILLISECONDS = 2000;

/** The functions `DIR/NAME.*` and `DIR/NAME/game.*`. A client's name is only looked up, never made into a path. */
export function installedFunctions(
  dir: string,
  options: Pick<FunctionOptions, 'threads' | 'timeoutSeconds'>,
): FunctionLibrary {
  const folder = resolve(dir);
  let installed: Map<string, string[]>;
  try {
    installed = scan(folder);
  } catch (error) {
    throw new InputError(`--functions ${dir}: the folder cannot be read: ${messageOf(error)}`);
  }
  let scanned = performance.now();
  const rescan = (): void => {
    installed = unlessUnreadable(() => scan(folder)) ?? new Map<string, string[]>();
    scanned = performance.now();
  };

  return {
    names() {
      if (performance.now() - scanned > RESCAN_MILLISECONDS) rescan();
      return [...installed.keys()];
    },
    async open(name, params, signal) {
      rescan();
      const paths = installed.get(name);
      if (!paths) {
        const names = [...installed.keys()].join(', ') || 'none';
        throw new InputError(`no function named ${show(name)} is installed; this replica has: ${names}`);
      }
      if (paths.length > 1) throw new InputError(`${paths.length} files are installed as ${name}; rename all but one`);
      return openFunction(paths[0], { ...options, params, signal, installedAs: name });
    },
  };
}

function scan(folder: string): Map<string, string[]> {
  const inside = join(realpathSync(folder), sep);
  const isInstalled = (path: string): boolean =>
    unlessUnreadable(() => realpathSync(path).startsWith(inside) && statSync(path).isFile() && isFunctionFile(path)) ??
    false;

  const installed = new Map<string, string[]>();
  for (const entry of readdirSync(folder).sort()) {
    if (!NAME.test(entry)) continue;
    const path = join(folder, entry);
    const files = unlessUnreadable(() => readdirSync(path));
    const name = files ? entry : parse(entry).name;
    const candidates = files?.filter((file) => parse(file).name === 'game').map((file) => join(path, file)) ?? [path];
    const found = candidates.filter(isInstalled);
    if (found.length > 0) installed.set(name, [...(installed.get(name) ?? []), ...found]);
  }
  return installed;
}

/** Entries come and go while a mount is updated. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
