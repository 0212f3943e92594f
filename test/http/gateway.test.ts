import { connect } from 'nats';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startNats } from '../support/nats-server.ts';
import { type Process, startCli } from '../support/processes.ts';
import { PASSWORDS, SHIPPED_USERS } from '../support/shipped-users.ts';
import { until } from '../support/wait.ts';
import { testJourneys } from './journeys.ts';
import { form, FUNCTIONS, PAIR, Server, TRIAL } from './server.ts';

let nats, first: Server, second: Server;
const processes: Process[] = [];
const gateways: Server[] = [];

const loginOf = (role: string) => ({
  DDPSTAR_NATS: nats.url,
  DDPSTAR_NATS_USER: role,
  DDPSTAR_NATS_PASSWORD: PASSWORDS[role],
});

function start(role: string, ...args: string[]) {
  processes.push(startCli(args, { env: loginOf(role) }));
  return processes.at(-1);
}

async function gateway(...flags: string[]) {
  const server = new Server(['--tokens', '--functions', FUNCTIONS, ...flags], loginOf('gateway'));
  gateways.push(server);
  await server.process.waitFor(/"msg":"ready"/);
  return server.started();
}

beforeAll(async () => {
  nats = await startNats(SHIPPED_USERS);
  start('barrier', 'barrier');
  start('agent', 'agent', '--threads', '1', '--functions', FUNCTIONS);
  [first, second] = await Promise.all([gateway(), gateway('--max-caller-jobs', '1', '--max-stored', '4MiB')]);
});

afterAll(() =>
  Promise.all([...processes.map((each) => each.kill()), ...gateways.map((each) => each.stop()), nats.stop()]),
);

describe('through two gateways', () => {
  testJourneys(() => ({ sender: first.as('ann'), reader: second.as('ann'), stranger: second.as('bob') }));
});

test("a job of the plain command is nobody's", async () => {
  const { stdout } = await start('client', 'solve', '--function', 'trial', '--detach').exited;
  const id = stdout.trim();
  expect(id).toMatch(/^\w{16}$/);
  expect(await first.as('ann').get('/v1/jobs')).not.toContainEqual(expect.objectContaining({ id }));
  for (const method of ['GET', 'DELETE'])
    expect((await first.as('ann').call(`${method} /v1/jobs/${id}`)).status).toBe(404);
  expect((await first.as('ann').call('GET /v1/jobs/*')).status).toBe(404);
});

test('jobs outlive their gateway, and count against the limits of another', async () => {
  // A table of more than one chunk, in which only agent 1 earns anything.
  const table = new Float64Array(2 ** 17).map((_, mask) => mask & 1);
  const upload = form(new Uint8Array(table.buffer), 'game.f64', { payoff: 'none', maxSize: 2 });
  const done = await first.as('bob').submit(upload);
  const open = await first.as('bob').submit({ game: TRIAL, options: { params: { trouble: 'waits' } } });
  await first.process.kill();

  const bob = second.as('bob');
  expect((await bob.ended(done)).result.value).toBe(1);
  expect((await bob.call(`POST ${done}/explain`, { coalition: ['1', '17'] })).body.together.value).toBe(1);
  expect((await bob.get('/v1/jobs')).map(({ id }) => `/v1/jobs/${id}`)).toEqual([open, done]);
  const refused = (error: RegExp) => ({ status: 429, body: { error: expect.stringMatching(error) } });
  expect(await bob.call('POST /v1/jobs', { game: PAIR })).toMatchObject(refused(/--max-caller-jobs/));
  expect((await bob.call(`DELETE ${open}`)).body.errorKind).toBe('cancelled');
  expect(await bob.call('POST /v1/jobs', upload)).toMatchObject(refused(/over half .*--max-stored/));
});

test('a job that runs too long is cancelled, also after its gateway is gone', async () => {
  const hasty = await gateway('--max-seconds', '1');
  const options = { grandCoalition: true, params: { trouble: 'waits' } };
  const path = await hasty.as('bob').submit({ game: TRIAL, options });
  expect((await hasty.process.kill('SIGTERM')).code).toBe(0);
  expect((await second.as('bob').ended(path)).error).toMatch(/ran past .* 1 seconds/);
});

test('the barrier expires tickets and uploads with their jobs', async () => {
  start('barrier', 'barrier', '--keep-results', '1');
  const inboxPrefix = '_INBOX.ddp-gateway';
  const connection = await connect({ servers: nats.url, user: 'gateway', pass: PASSWORDS.gateway, inboxPrefix });
  const { streams } = await connection.jetstreamManager({ checkAPI: false });
  const isEmpty = async (log: string) => (await streams.info(log)).state.messages === 0;
  await until(async () => (await isEmpty('DDP_JOBS')) && isEmpty('DDP_WORK'), 'empty logs', 60).finally(() =>
    connection.close(),
  );
  expect(await second.as('ann').get('/v1/jobs')).toEqual([]);
});

test('without its broker a gateway is alive, not ready, and says so', async () => {
  await nats.kill();
  await until(async () => (await second.as().call('GET /readyz')).status === 503, 'the outage to show', 60);
  expect(await second.as().get('/healthz')).toBe('alive\n');
  const answer = await second.as('ann').call('POST /v1/jobs', { game: PAIR });
  expect(answer).toMatchObject({ status: 503, body: { error: expect.stringContaining('waiting for the broker') } });
  const { code, stderr } = await second.process.kill('SIGTERM');
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/made-up-token|Secret|Warning:/);
});
