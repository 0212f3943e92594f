import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { configDefaults, defineConfig } from 'vitest/config';

/** Tests that mostly compute. Loading and compiling the code again for each file would take a third of their time. */
const SHARING = [
  'shared',
  'examples',
  ...['agent', 'command', 'library'].map((name) => `services/${name}`),
  ...['command', 'simulation', 'solve'].map((name) => `test/${name}`),
];

/** A mock cannot replace a module that an earlier file has loaded, so a file with one needs a process of its own. */
const sharing = SHARING.flatMap((folder) =>
  readdirSync(join(import.meta.dirname, folder), { recursive: true })
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('.test.ts') && !file.includes('/node_modules/'))
    .filter((file) => !readFileSync(join(import.meta.dirname, file), 'utf8').includes('vi.mock(')),
);

// Generous, since no test asserts speed: these only end a hang.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
const include = ['{shared,services,examples,test}/**/*.test.ts'];

export default defineConfig({
  test: {
    globalSetup: 'test/support/temporary-folder.ts',
    maxWorkers: 3,
    // They start in the order of their names, so the long waits for servers and installs overlap with the computing.
    projects: [
      { test: { ...timeouts, name: 'alone', include, exclude: [...configDefaults.exclude, ...sharing] } },
      { test: { ...timeouts, name: 'sharing', include: sharing, isolate: false } },
    ],
  },
});
