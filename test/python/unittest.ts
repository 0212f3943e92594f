import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { Process } from '../support/processes.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const HERE = join(ROOT, 'test', 'python');

/** `test_` modules need only Python, and `check_` modules need more. */
export function modules(prefix: 'test_' | 'check_') {
  return readdirSync(HERE).flatMap((name) => (name.startsWith(prefix) ? name.replace(/\.py$/, '') : []));
}

export async function expectToPass(python: string, module: string) {
  const env = {
    PATH: [join(HERE, 'bin'), process.env.PATH].join(delimiter),
    PYTHONPATH: [join(ROOT, 'python'), HERE].join(delimiter),
    PYTHONDONTWRITEBYTECODE: '1',
  };
  const { stderr } = await new Process(python, ['-m', 'unittest', module], { env, cwd: ROOT }).exited;
  // A skipped test would add to the last line.
  expect(stderr, stderr).toMatch(/\nRan [1-9]\d* tests? in \S+\n\nOK\n$/);
}
