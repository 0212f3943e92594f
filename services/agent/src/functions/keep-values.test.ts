import { appendFileSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { maskOf } from '@ddpstar/game/coalition';
import { InputError } from '@ddpstar/game/errors';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inlineEvaluator } from './inline.ts';
import { keepValues } from './keep-values.ts';
import { evaluateAll, folderWith, masksUpTo } from './testing/fixtures.ts';

const valueOf = (mask) => (mask === 7 ? -Infinity : (mask - 1) / 3);

/** A run that asks for each list of coalitions in turn. The file only names the function. */
async function run(at, lists, { file = 'game.mjs', params = {}, onCall = () => {}, agents = [...'abcde'] } = {}) {
  const computed = [];
  const notices = [];
  const value = (members) => {
    onCall(maskOf(members));
    computed.push(maskOf(members));
    return valueOf(maskOf(members));
  };
  const options = { dir: at('kept'), path: at(file), params, notify: (notice) => notices.push(notice) };
  const evaluator = await keepValues(inlineEvaluator({ agents, value }), options);
  try {
    for (const masks of lists) expect(await evaluateAll(evaluator, masks)).toEqual(masks.map(valueOf));
  } finally {
    await evaluator.close();
  }
  return { computed, notices };
}

const keptFile = (at) => at(`kept/${readdirSync(at('kept'))[0]}`);

test('over any series of runs, each coalition is computed once', async () => {
  const runs = fc.array(fc.shuffledSubarray(masksUpTo(31)), { minLength: 2, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(runs, async (lists) => {
      const at = folderWith({ 'game.mjs': '' });
      const computed = [];
      for (const masks of lists) computed.push(...(await run(at, [masks])).computed);
      expect(computed).toEqual([...new Set(lists.flat())]);
    }),
    { seed: 1, numRuns: 15 },
  );
});

test('values from before a failure are kept', async () => {
  const at = folderWith({ 'game.mjs': '' });
  await expect(run(at, [[1, 2, 3]], { onCall: (mask) => expect(mask).not.toBe(3) })).rejects.toThrow('{a, b}');
  expect(await run(at, [[1, 2, 3]])).toEqual({ computed: [3], notices: [`Reusing 2 values kept in ${at('kept')}.`] });
});

test.each([
  ['a cut in the last block', (bytes) => bytes.subarray(0, -1), [3, 4]],
  ['a cut in its head', (bytes) => bytes.subarray(0, -29), [3, 4]],
  ['a changed value', (bytes) => bytes.fill(1, bytes.length - 20, bytes.length - 19), [3, 4]],
  ['a tail of zeros', (bytes) => Buffer.concat([bytes, Buffer.alloc(50)]), []],
  ['a tail of noise', (bytes) => Buffer.concat([bytes, Buffer.alloc(50, 255)]), []],
  ['a cut in the header', (bytes) => bytes.subarray(0, 20), [1, 2, 3, 4]],
  ['another version', (bytes) => bytes.fill('2', bytes.indexOf(':1,') + 1, bytes.indexOf(':1,') + 2), [1, 2, 3, 4]],
])('after %s, only what was lost is computed again', async (_, damage, lost) => {
  const at = folderWith({ 'game.mjs': '' });
  await run(at, [
    [1, 2],
    [3, 4],
  ]);
  writeFileSync(keptFile(at), damage(readFileSync(keptFile(at))));
  expect((await run(at, [[1, 2, 3, 4]])).computed).toEqual(lost);
  expect((await run(at, [[1, 2, 3, 4]])).computed).toEqual([]);
});

const PROJECT = {
  'game.mjs': `import a from './lib/a.mjs'; import 'solver'; // it's in "rates.csv"`,
  'lib/a.mjs': "export default () => import('./b.cjs');",
  'lib/b.cjs': "require('./c');",
  'lib/c.js': '',
  'rates.csv': '1',
  'node_modules/solver/package.json': '{"version": "1.0.0"}',
  'game.py': 'import json, tours as t\nfrom model.costs import (\n  fuel,  # (per km)\n  tolls)',
  'tours.py': '',
  'model/__init__.py': '',
  'model/costs/tolls.py': 'from .. import rates',
  'model/rates.py': '',
  'data/instance.vrp': '',
  'profiles/june.csv': '',
  'notes.txt': '',
};

test.each([
  ...['game.mjs', 'lib/a.mjs', 'lib/b.cjs', 'lib/c.js', 'rates.csv', 'node_modules/solver/package.json'].map((file) => [
    'game.mjs',
    file,
  ]),
  ...['game.py', 'tours.py', 'model/__init__.py', 'model/rates.py'].map((file) => ['game.py', file]),
  ...['data/instance.vrp', 'profiles/june.csv', 'profiles/july.csv'].map((file) => ['game.py', file]),
])('values of %s are not reused after a change to %s', async (file, changed) => {
  const at = folderWith(PROJECT);
  const options = { file, params: { inputs: [{ file: at('data/instance.vrp') }, 'profiles'] } };
  await run(at, [[1]], options);
  appendFileSync(at('notes.txt'), ' ');
  utimesSync(at(file), 1, 1);
  expect((await run(at, [[1]], options)).computed).toEqual([]);
  appendFileSync(at(changed), ' ');
  expect(await run(at, [[1]], options)).toEqual({ computed: [1], notices: [expect.stringContaining('No values in')] });
});

test('values for other parameters, agents or functions share a folder and stay apart', async () => {
  const at = folderWith({ 'game.mjs': '', 'other.mjs': '' });
  const games = [{}, { params: { k: null } }, { params: { k: NaN } }, { agents: ['x'] }, { file: 'other.mjs' }];
  for (const game of games) expect((await run(at, [[1]], game)).computed).toEqual([1]);
  for (const game of games) expect((await run(at, [[1]], game)).computed).toEqual([]);
});

test.each([{}, { 'calls.log': 'earlier\n' }])('a log that the function adds to is no input (%j)', async (files) => {
  const at = folderWith({ 'game.mjs': '', ...files });
  const options = { params: { log: at('calls.log') }, onCall: () => appendFileSync(at('calls.log'), 'call\n') };
  expect((await run(at, [[1], [2]], options)).notices).toEqual([expect.stringContaining('counts as a log')]);
  expect((await run(at, [[1, 2, 3]], options)).computed).toEqual([3]);
});

test.each([
  [1, [1, 2]],
  [2, [2]],
])('once an input changes, during call %i, no more values are kept', async (call, lost) => {
  const at = folderWith({ 'game.mjs': '"rates.csv"', 'rates.csv': '1' });
  const onCall = (mask) => mask === call && writeFileSync(at('rates.csv'), '22');
  expect((await run(at, [[1], [2]], { onCall })).notices).toEqual([expect.stringContaining('rates.csv changed')]);
  writeFileSync(at('rates.csv'), '1');
  expect((await run(at, [[1, 2]])).computed).toEqual(lost);
});

test('a folder that cannot be made is bad input', async () => {
  await expect(run(folderWith({ 'game.mjs': '', kept: '' }), [])).rejects.toBeInstanceOf(InputError);
});
