import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { fromCondaForge } from '../support/conda-forge.ts';
import { Process } from '../support/processes.ts';
import { expectToPass, modules, ROOT } from './unittest.ts';

let tools: string;
let oldest: string;

beforeAll(() => {
  tools = fromCondaForge('python', ['pandas=3.0', 'pandas-stubs=3.0', 'ruff=0.16', 'mypy=2.3']);
  oldest = fromCondaForge('python-3.9', ['python=3.9', 'pandas']);
});

test.each(['ruff check .', 'ruff format --check .', 'mypy --strict --cache-dir node_modules/.cache/mypy python'])(
  '%s',
  async (line) => {
    const [program, ...args] = line.split(' ');
    const { code, stdout, stderr } = await new Process(join(tools, program), args, { cwd: ROOT }).exited;
    expect(code, stdout + stderr).toBe(0);
  },
);

test.each(modules('check_'))('%s', (module) => expectToPass(join(tools, 'python'), module));

test.each([...modules('test_'), ...modules('check_')])('%s in Python 3.9', (module) =>
  expectToPass(join(oldest, 'python'), module),
);
