import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { functionKind, isFunctionFile } from './function-file.ts';
import { folderWith } from './testing/fixtures.ts';

test.each([
  ['game.js', '', 'module'],
  ['GAME.MJS', '', 'module'],
  ['game.py', '', 'python'],
  ['game.R', '#!/usr/bin/env Rscript\n', 'program'],
  ['game', '#! /bin/sh\n', 'program'],
  ['game', '\x7fELF', 'program'],
  ['game', '0\n1\n2\n3\n', undefined],
  ['game', '#! a remark\n0\n1\n', undefined],
  ['game', '', undefined],
  ['game.csv', '#!/bin/sh\n', undefined],
  ['game.f64', '\x7fELF', undefined],
])('%s with %j and its executable bit is %s', (name, content, kind) => {
  expect(functionKind(folderWith({ [name]: content }, 0o755)(name))).toBe(kind);
});

test('standard input, folders, pipes and missing files are no functions', () => {
  const at = folderWith();
  execFileSync('mkfifo', [at('pipe')]);
  expect(['-', at(), at('pipe'), at('missing')].filter(isFunctionFile)).toEqual([]);
});
