import { test } from 'vitest';
import { expectToPass, modules } from './unittest.ts';

test.each(modules('test_'))('%s', (module) => expectToPass('python3', module));
