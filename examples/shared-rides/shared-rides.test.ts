import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Process } from '../../test/support/processes.ts';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const node = (args) => new Process(process.execPath, args).exited;

test('a count of riders that is no whole number is refused', async () => {
  expect(await node([here('rides.js'), 'many'])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('Usage'),
  });
});
