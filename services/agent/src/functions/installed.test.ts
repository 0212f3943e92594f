import { symlinkSync, writeFileSync } from 'node:fs';
import { InputError } from '@ddpstar/game/errors';
import { expect, test } from 'vitest';
import { installedFunctions } from './installed.ts';
import { closedAfterTest, evaluateAll, folderWith, moduleWith } from './testing/fixtures.ts';

const game = moduleWith('return params.scale * process.env.DDPSTAR_INSTALLED_AS.length');
const libraryIn = (dir) => installedFunctions(dir, { threads: 1 });

test('files and folders with a game in them are installed, helpers and data are not', async () => {
  const files = ['one.mjs', 'two.py', 'three/game.mjs', 'three/tour.mjs', 'lib/tour.mjs', '_shared.mjs', 'table.csv'];
  const library = libraryIn(folderWith(Object.fromEntries(files.map((name) => [name, game])), 0o755)());
  expect(library.names()).toEqual(['one', 'three', 'two']);
  expect(await evaluateAll(closedAfterTest(await library.open('three', { scale: 2 })), [1])).toEqual([10]);
});

test('a ConfigMap mount works, though its files are links', async () => {
  const at = folderWith({ '..2026_01_01/tours.mjs': game });
  symlinkSync('..2026_01_01', at('..data'));
  symlinkSync('..data/tours.mjs', at('tours.mjs'));
  const library = libraryIn(at());
  expect(library.names()).toEqual(['tours']);
  expect(await evaluateAll(closedAfterTest(await library.open('tours', { scale: 1 })), [1])).toEqual([5]);
});

test('no name or link reaches outside the folder', async () => {
  const at = folderWith({ 'dir/inside.mjs': game, 'dir-2/game.mjs': game, 'outside.mjs': game, 'game.mjs': game });
  symlinkSync('../outside.mjs', at('dir/link.mjs'));
  symlinkSync('../dir-2', at('dir/folder'));
  symlinkSync('gone.mjs', at('dir/broken.mjs'));
  const library = libraryIn(at('dir'));
  expect(library.names()).toEqual(['inside']);
  for (const name of ['link', 'folder', 'broken', '..', '../outside', '../outside.mjs', at('outside.mjs'), '', 'a\0']) {
    await expect(library.open(name, {})).rejects.toThrow(/no function named .* this replica has: inside$/);
  }
});

test('a function can be added later, but not under a name that is taken', async () => {
  const at = folderWith();
  const library = libraryIn(at());
  writeFileSync(at('late.mjs'), game);
  expect(closedAfterTest(await library.open('late', {})).agents).toHaveLength(8);
  writeFileSync(at('late.py'), '');
  await expect(library.open('late', {})).rejects.toThrow('2 files are installed as late');
});

test('a missing folder is bad input', () => {
  expect(() => libraryIn(folderWith()('missing'))).toThrow(InputError);
});
