import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { pull } from './pull.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('a request that expires without a word is made again, once its messages have stopped coming', async () => {
  const publish = vi.fn();
  let callback;
  const subscribe = (_subject, options) => ((callback = options.callback), { unsubscribe() {} });
  const link = { connection: { publish, subscribe }, options: { role: 'agent' } };
  const options = { stream: 'S', consumer: 'c', allowance: () => 2 ** 20, deliver: () => true };
  const stop = new AbortController();
  const pulling = pull(link, options, stop.signal);

  for (let count = 1; count <= 120; count++) {
    vi.advanceTimersByTime(100);
    callback(null, { subject: 'ddp.job.end', reply: `$JS.ACK.S.c.1.${count}.${count}.0.0`, data: new Uint8Array(1) });
  }
  expect(publish).toHaveBeenCalledTimes(1);
  vi.advanceTimersByTime(500);
  expect(publish).toHaveBeenCalledTimes(2);

  stop.abort();
  await expect(pulling).rejects.toBe(stop.signal.reason);
  expect(vi.getTimerCount()).toBe(0);
});
