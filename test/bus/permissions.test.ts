import { setTimeout as delay } from 'node:timers/promises';
import { BusError } from '@ddpstar/bus/bus';
import { ROUND_KINDS } from '@ddpstar/protocol/subjects';
import { loginOf, PASSWORDS, SHIPPED_USERS } from '../support/shipped-users.ts';
import { until } from '../support/wait.ts';
import { bytes, follow, test } from '../support/rig.ts';

const ROLES = ['client', 'barrier', 'agent', 'gateway'] as const;
const MAY_APPEND = {
  client: ['ddp.job.submit', 'ddp.job.cancel', 'ddp.job.collected', 'ddp.table.job.1', 'ddp.table.size.1'],
  gateway: [
    'ddp.job.submit',
    'ddp.job.cancel',
    'ddp.table.job.1',
    'ddp.table.size.1',
    'ddp.job.ticket',
    'ddp.result.gateway.job.game',
  ],
  barrier: ['ddp.job.submit', 'ddp.job.end', 'ddp.job.barrier.size.1', 'ddp.result.barrier.job.digest'],
  agent: ['ddp.job.game', 'ddp.job.fail', 'ddp.job.grand.value', ...ROUND_KINDS.map((kind) => `ddp.job.${kind}.1`)],
};
const DENIED = /does not allow this user to/;
const AS_CLIENT = { user: 'client', pass: PASSWORDS.client, inboxPrefix: '_INBOX.ddp-client' };

test.for(ROLES)('the %s may append its own messages and no others', async (role, { rig, expect }) => {
  const server = await rig.server(SHIPPED_USERS);
  await rig.bus(server, loginOf('barrier'));
  const bus = await rig.bus(server, loginOf(role));
  for (const subject of new Set(Object.values(MAY_APPEND).flat())) {
    const append = bus.append(subject, bytes(subject));
    if (MAY_APPEND[role].includes(subject)) await append;
    else await expect(append).rejects.toThrow(`does not allow this user to publish to ${subject}.`);
  }
  const stored = [...(await follow(bus, 'ddp.*.*')), ...(await follow(bus, 'ddp.*.*.>'))];
  expect(stored.sort()).toEqual(MAY_APPEND[role].toSorted());
  if (role === 'barrier') await bus.purge('ddp.job.*.>');
  else await expect(bus.purge('ddp.job.*.>')).rejects.toThrow(DENIED);
});

test("a service with another role's user gets an error, not a hang", async ({ rig, expect }) => {
  const server = await rig.server(SHIPPED_USERS);
  await expect(rig.bus(server, { ...loginOf('agent'), role: 'barrier' })).rejects.toThrow(/permissions of the barrier/);
  await rig.bus(server, loginOf('barrier'));
  const impostor = await rig.bus(server, { ...loginOf('client'), role: 'agent' });
  await expect(follow(impostor, 'ddp.*.*')).rejects.toThrow(/permissions of the agent role/);

  for (const [role, subject] of [
    ['client', 'ddp.replicas'],
    ['client', 'ddp.leases'],
    ['agent', 'ddp.leases'],
    ['gateway', 'ddp.leases'],
    ['gateway', 'ddp.replicas'],
  ] as const) {
    const bus = await rig.bus(server, loginOf(role));
    bus.announce(subject, bytes('forged'));
    await expect(bus.closed).rejects.toThrow(`publish to ${subject}.`);
    await expect(follow(bus, 'ddp.*.*')).rejects.toBeInstanceOf(BusError);
  }
});

test("a client hears the services' announcements", async ({ rig, expect }) => {
  const server = await rig.server(SHIPPED_USERS);
  const [client, barrier, agent] = await Promise.all(ROLES.map((role) => rig.bus(server, loginOf(role))));
  const heard = new Set();
  for (const subject of ['ddp.leases', 'ddp.replicas']) {
    client.listen(subject, (data) => heard.add(Buffer.from(data).toString()), new AbortController().signal);
  }
  await follow(client, 'ddp.*.*');
  barrier.announce('ddp.leases', bytes('leases'));
  agent.announce('ddp.replicas', bytes('replicas'));
  await until(() => heard.size === 2, 'both announcements');
  expect(heard).toEqual(new Set(['leases', 'replicas']));
});

test('a client cannot make the server speak for it', async ({ rig, expect }) => {
  const server = await rig.server(SHIPPED_USERS);
  const [barrier, agent, client] = [
    await rig.bus(server, loginOf('barrier')),
    await rig.bus(server, loginOf('agent')),
    await rig.bus(server, loginOf('client')),
  ];
  const heard: string[] = [];
  agent.listen('ddp.leases', (data) => heard.push(Buffer.from(data).toString()), new AbortController().signal);
  await agent.append('ddp.job.size.1.1', bytes('true 1'));
  await agent.append('ddp.job.size.1.2', bytes('true 2'));
  await client.append('ddp.job.submit', bytes('{"forged":true}'));
  const raw = await rig.raw(server, AS_CLIENT);
  const denials = [];
  void (async () => {
    for await (const { permissionContext } of raw.status()) if (permissionContext) denials.push(permissionContext);
  })();
  const ask = async (subject: string, body: object) =>
    (await raw.request(`$JS.API.${subject}`, JSON.stringify(body), { timeout: 60_000 })).json();
  const addConsumer = (name: string, more = {}) =>
    ask(`CONSUMER.CREATE.DDP_JOBS.${name}`, { stream_name: 'DDP_JOBS', config: { name, ack_policy: 'none', ...more } });

  const targets = ['ddp.job.size.2.1', 'ddp.leases', '$JS.API.STREAM.PURGE.DDP_WORK', 'ddp-api.STREAM.PURGE.DDP_WORK'];
  for (const [index, target] of targets.entries()) {
    // By the reply subject of an append, of an API call and of a pull, and by a push consumer's deliver subject.
    raw.publish('ddp.job.cancel', '{}', { reply: target });
    raw.publish('$JS.API.STREAM.INFO.DDP_JOBS', '', { reply: target });
    expect(await addConsumer(`pull${index}`)).toMatchObject({ name: `pull${index}` });
    raw.publish(`$JS.API.CONSUMER.MSG.NEXT.DDP_JOBS.pull${index}`, '1', { reply: target });
    expect(await addConsumer(`push${index}`, { deliver_subject: target })).toMatchObject({ name: `push${index}` });
  }
  // Nor say whose a job is.
  raw.publish('$JS.API.STREAM.INFO.DDP_JOBS', '', { reply: 'ddp.job.ticket' });
  for (const verb of ['CREATE', 'UPDATE', 'DELETE', 'PURGE', 'MSG.DELETE', 'RESTORE']) {
    raw.publish(`$JS.API.STREAM.${verb}.DDP_WORK`, '');
    raw.publish(`ddp-api.STREAM.${verb}.DDP_WORK`, '');
  }
  // Nor may it learn the names of others' consumers, or read their replies.
  raw.publish('$JS.API.CONSUMER.NAMES.DDP_WORK');
  raw.subscribe('_INBOX.ddp-agent.>', { callback() {} });
  await until(() => denials.length === 14, 'each of these to be denied');
  // The server works on these in the background, and nothing tells when it has not acted.
  await delay(1000);

  barrier.announce('ddp.leases', bytes('true leases'));
  await until(() => heard.includes('true leases'), 'the announcement');
  expect(heard).toEqual(['true leases']);
  expect(await follow(agent, 'ddp.*.ticket')).toEqual([]);
  expect(await follow(agent, 'ddp.*.*.>')).toEqual(['true 1', 'true 2']);
  expect(await ask('STREAM.INFO.DDP_WORK', {})).toMatchObject({ state: { messages: 2 } });
});
