import { expect, test } from 'vitest';
import { Turns } from './turns.ts';

test('a free place goes to the caller who has the fewest, and never to work that was called off', async () => {
  const turns = new Turns(2);
  const begun: string[] = [];
  const ends = new Map<string, () => void>();
  const run = (name: string, signal = new AbortController().signal) =>
    turns.run(name[0], signal, () => new Promise<void>((end) => begun.push(name) && ends.set(name, end)));
  const calledOff = new AbortController();
  const [first, , , refused] = [run('a1'), run('a2'), run('a3'), run('c1', calledOff.signal), run('b1')];
  calledOff.abort(new Error('called off'));
  await expect(refused).rejects.toThrow('called off');
  ends.get('a1')();
  await first;
  await expect.poll(() => begun).toEqual(['a1', 'a2', 'b1']);
});
