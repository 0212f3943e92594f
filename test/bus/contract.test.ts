import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import type { Bus, LogEntry } from '@ddpstar/bus/bus';
import { MemoryBus } from '@ddpstar/bus/memory-bus';
import { connectBus } from '@ddpstar/bus/nats/connect';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startNats } from '../support/nats-server.ts';
import { until } from '../support/wait.ts';

const forms = {
  'in-process': async () => ({ bus: new MemoryBus(), stop: async () => {} }),
  async NATS() {
    const server = await startNats();
    const bus = await connectBus({ url: server.url, role: 'barrier' });
    return { bus, stop: () => bus.close().then(() => server.stop()) };
  },
};

const bytes = (text: string) => Buffer.from(text);
const texts = (entries: LogEntry[]) => entries.map(({ data }) => Buffer.from(data).toString());

describe.each(Object.entries(forms))('the %s bus', (_, open) => {
  let bus: Bus;
  const all = new AbortController();
  setMaxListeners(0, all.signal);
  let stop: () => Promise<void>;
  beforeAll(async () => void ({ bus, stop } = await open()));
  afterAll(() => {
    all.abort();
    return stop();
  });

  async function follow(filter: string, options = {}) {
    const entries: LogEntry[] = [];
    await bus.follow(filter, (entry) => entries.push(entry), { signal: all.signal, ...options });
    return entries;
  }

  it('has delivered what was stored when follow resolves, and then delivers what is new, in order', async () => {
    const numbers = Array.from({ length: 1300 }, (_, index) => String(index));
    await Promise.all(numbers.slice(0, 1200).map((text) => bus.append('ddp.order.size.1.1', bytes(text))));
    const entries = await follow('ddp.order.*.>');
    expect(texts(entries)).toEqual(numbers.slice(0, 1200));
    for (const text of numbers.slice(1200)) await bus.append('ddp.order.size.2.1', bytes(text));
    await until(() => entries.length >= numbers.length, 'the new messages');
    expect(texts(entries)).toEqual(numbers);
  });

  it('filters by wildcard, and keeps the two logs apart', async () => {
    const subjects = ['ddp.f.submit', 'ddp.f.end', 'ddp.f.size.1.2', 'ddp.f.decided.1', 'ddp.table.f.1', 'ddp.g.end'];
    for (const subject of subjects) await bus.append(subject, bytes(subject));
    expect(texts(await follow('ddp.f.*'))).toEqual(['ddp.f.submit', 'ddp.f.end']);
    expect(texts(await follow('ddp.*.end'))).toEqual(['ddp.f.end', 'ddp.g.end']);
    expect(texts(await follow('ddp.f.*.>'))).toEqual(['ddp.f.size.1.2', 'ddp.f.decided.1']);
    expect(texts(await follow('ddp.*.decided.>'))).toEqual(['ddp.f.decided.1']);
    expect(texts(await follow('ddp.table.f.*'))).toEqual(['ddp.table.f.1']);
    expect(await follow('ddp.nothing.*.>')).toEqual([]);
  });

  it('marks the last chunk, also for a follower of subjects only', async () => {
    await bus.append('ddp.chunks.size.1.1', bytes('a'), { more: true });
    await bus.append('ddp.chunks.size.1.1', bytes(''));
    const shape = (entries: LogEntry[]) => entries.map(({ subject, data, last }) => [subject, data.length, last]);
    expect(shape(await follow('ddp.chunks.*.>'))).toEqual([
      ['ddp.chunks.size.1.1', 1, false],
      ['ddp.chunks.size.1.1', 0, true],
    ]);
    expect(shape(await follow('ddp.chunks.*.>', { subjectsOnly: true }))).toEqual([
      ['ddp.chunks.size.1.1', 0, false],
      ['ddp.chunks.size.1.1', 0, true],
    ]);
  });

  it('carries large chunks unchanged, and each once', async () => {
    const chunks = Array.from({ length: 24 }, () => randomBytes(2 ** 19));
    const early = await follow('ddp.table.big.*');
    await Promise.all(chunks.map((chunk) => bus.append('ddp.table.big.1', chunk)));
    const late = await follow('ddp.table.big.*');
    await until(() => early.length >= chunks.length, 'the chunks');
    for (const entries of [early, late]) {
      expect(entries.map(({ data }) => chunks.findIndex((chunk) => chunk.equals(data)))).toEqual([...chunks.keys()]);
    }
  });

  it('purges only what matches, and stores the same message again afterwards', async () => {
    const live = await follow('ddp.keep.*.>');
    await bus.append('ddp.keep.size.1.1', bytes('kept'));
    await bus.append('ddp.gone.size.1.1', bytes('again'));
    await bus.append('ddp.gone.end', bytes('end'));
    await bus.purge('ddp.gone.*.>');
    expect(await follow('ddp.gone.*.>')).toEqual([]);
    expect(texts(await follow('ddp.gone.*'))).toEqual(['end']);
    await bus.append('ddp.gone.size.1.1', bytes('again'));
    expect(texts(await follow('ddp.gone.*.>'))).toEqual(['again']);
    expect(texts(await follow('ddp.keep.*.>'))).toEqual(['kept']);
    expect(texts(live)).toEqual(['kept']);
  });

  it("loses nothing of one job to another's purge, though the follower is behind", async () => {
    const entries = await follow('ddp.*.audit.>');
    const expected = [];
    for (let round = 0; round < 8; round++) {
      const batch = Array.from({ length: 200 }, (_, index) => `${round}.${index}`);
      expected.push(...batch);
      await Promise.all([
        ...batch.map((text) => bus.append('ddp.busy.audit.1', bytes(text))),
        bus.purge('ddp.idle.audit.>'),
      ]);
    }
    const late: LogEntry[] = [];
    const purges: Promise<void>[] = [];
    const purgeMeanwhile = (entry: LogEntry) => late.push(entry) === 1 && purges.push(bus.purge('ddp.idle.audit.>'));
    await bus.follow('ddp.*.audit.>', purgeMeanwhile, all);
    await Promise.all(purges);
    expect(texts(late)).toEqual(expected);
    await until(() => entries.length >= expected.length, 'the live messages');
    expect(texts(entries)).toEqual(expected);
  });

  it('delivers nothing after the signal aborts, even from within the handler', async () => {
    for (const text of ['a', 'b', 'c']) await bus.append('ddp.abort.size.1.1', bytes(text));
    const control = new AbortController();
    const entries: LogEntry[] = [];
    const handle = (entry: LogEntry) => entries.push(entry) === 2 && control.abort();
    await bus.follow('ddp.abort.*.>', handle, control).catch(() => {});
    await bus.append('ddp.abort.size.1.1', bytes('d'));
    expect(await follow('ddp.abort.*.>')).toHaveLength(4);
    expect(texts(entries)).toEqual(['a', 'b']);
  });

  it("rejects with an aborted signal's reason, and stores nothing", async () => {
    const signal = AbortSignal.abort(new Error('no longer wanted'));
    await expect(bus.append('ddp.late.end', bytes('x'), { signal })).rejects.toBe(signal.reason);
    await expect(follow('ddp.late.*', { signal })).rejects.toBe(signal.reason);
    expect(await follow('ddp.late.*')).toEqual([]);
  });

  it('announces to whoever listens now, the sender included', async () => {
    const control = new AbortController();
    const [brief, lasting]: string[][] = [[], []];
    bus.announce('ddp.leases', bytes('too early'));
    bus.listen('ddp.leases', (data) => brief.push(Buffer.from(data).toString()), control.signal);
    bus.listen('ddp.leases', (data) => lasting.push(Buffer.from(data).toString()), all.signal);
    bus.announce('ddp.replicas', bytes('elsewhere'));
    bus.announce('ddp.leases', bytes('one'));
    await until(() => brief.length && lasting.length, 'the first announcement');
    control.abort();
    bus.announce('ddp.leases', bytes('two'));
    await until(() => lasting.length > 1, 'the second announcement');
    expect([brief, lasting]).toEqual([['one'], ['one', 'two']]);
  });
});
