import { execFile } from 'node:child_process';
import { cp, mkdir, readdir, writeFile } from 'node:fs/promises';
import { basename, delimiter, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const checkout = fileURLToPath(new URL('../../..', import.meta.url));
/** An install from an empty npm cache waits on the registry. */
export const INSTALL_TIMEOUT = 480_000;

/** What `npm test` or a git hook sets would point the commands back at this checkout. */
const inherited = /^(npm_(package_|lifecycle_|config_local_prefix)|INIT_CWD|NODE_ENV|NODE_PATH|GIT_)/i;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(checkout))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};

/** Copies of the source then share what any of them has built. The folder starts empty, so each step is built once. */
export function shareBuilds(folder) {
  env.TURBO_CACHE_DIR = folder;
}

/** Standard output. Rejects, with both outputs, unless the command exits with 0. */
export async function runIn(cwd, file, ...args) {
  try {
    return (await promisify(execFile)(file, args, { cwd, env })).stdout;
  } catch (error) {
    error.message += error.stdout;
    throw error;
  }
}

/** The source as a clone has it, with nothing installed or built. Other tests are using the checkout's own build. */
export async function copySource(destination) {
  const left = /^(\.git|\.turbo|node_modules|dist|generated|.*\.(f64|tgz))$/;
  await cp(checkout, destination, {
    recursive: true,
    filter: (path) => !left.test(basename(relative(checkout, path))),
  });
}

export async function tarballOf(source) {
  await runIn(source, 'npm', 'pack');
  const name = (await readdir(source)).find((file) => file.endsWith('.tgz'));
  return join(source, name);
}

/** Makes a project that has installed the package. */
export async function userOf(project, source) {
  await mkdir(project);
  await writeFile(join(project, 'package.json'), '{ "private": true }');
  await cp(new URL('../fixtures', import.meta.url), project, { recursive: true });
  await runIn(project, 'npm', 'install', source);
  return project;
}
