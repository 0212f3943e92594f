import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { installedFunctions } from '../../services/agent/src/functions/installed.ts';
import { closedAfterTest, evaluateAll } from '../../services/agent/src/functions/testing/fixtures.ts';
import { needPython } from '../../services/agent/src/functions/testing/python.ts';

beforeAll(needPython);

test('installed with the other examples, it values pooled orders up to the limit of the store', async () => {
  const library = installedFunctions(fileURLToPath(new URL('..', import.meta.url)), { threads: 1 });
  expect(library.names()).toEqual(['carriers', 'energy-community', 'python']);
  const evaluator = closedAfterTest(await library.open('python', { demand: { café: 9, deli: 16, mall: 2500 } }));
  expect(evaluator).toMatchObject({ agents: ['café', 'deli', 'mall'], sense: 'cost' });
  expect(await evaluateAll(evaluator, [1, 2, 3, 4, 5])).toEqual([60, 80, 100, 1000, Infinity]);
});
