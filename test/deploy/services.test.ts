import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { prepareNats } from '../support/nats-server.ts';
import { runCli, startCli } from '../support/processes.ts';
import { until } from '../support/wait.ts';

function start(args, env?) {
  const service = startCli(args, { env });
  onTestFinished(async () => void (await service.kill()));
  return service;
}

async function serverToCome() {
  const server = await prepareNats();
  onTestFinished(() => server.stop());
  return server;
}

async function routesOf(service) {
  const [, port] = await service.waitFor(/"httpPort":(\d+)/);
  return async (path) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`);
    return `${response.status} ${(await response.text()).trim()}`;
  };
}

test('a replica is alive throughout, and ready only while it has a broker', async () => {
  const server = await serverToCome();
  const agent = start(['agent'], { DDPSTAR_NATS: server.url, DDPSTAR_HTTP_PORT: '0', DDPSTAR_THREADS: '3' });
  const get = await routesOf(agent);
  const readiness = (answer) => until(async () => (await get('/readyz')) === answer, answer);
  expect(await get('/readyz')).toBe('503 waiting for the broker');
  expect(await get('/healthz?probe=1')).toBe('200 alive');
  expect(await get('/')).toMatch(/^404 /);

  await server.start();
  await readiness('200 ready');
  await until(async () => /^ddpstar_bus_bytes_total\{direction="out"\} [1-9]/m.test(await get('/metrics')), 'bytes');

  await server.kill();
  await readiness('503 waiting for the broker');
  expect(await get('/healthz')).toBe('200 alive');
  expect(await get('/metrics')).toContain('ddpstar_bus_connected 0');

  const { code, stdout, stderr } = await agent.kill('SIGTERM');
  expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
  const entries = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([entries[0], entries.at(-1)]).toMatchObject([{ name: 'agent', threads: 3 }, { msg: 'stopped' }]);
});

test("a replica gives back its first job's table once the job has ended", async () => {
  const server = await (await serverToCome()).start();
  const game = join(server.folder, 'game.f64');
  const tableBytes = 8 * 2 ** 24;
  await runCli(['generate', 'agent-uniform', '24', '--seed', '1', '--out', game]);
  start(['barrier', '--nats', server.url]);
  const get = await routesOf(start(['agent', '--nats', server.url, '--threads', '1', '--http-port', '0']));
  const resident = async () => Number(/^process_resident_memory_bytes (\d+)/m.exec(await get('/metrics'))[1]);
  const before = await resident();

  expect(await runCli(['solve', game, '--nats', server.url])).toMatchObject({ code: 0 });
  await until(async () => (await resident()) < before + tableBytes, 'the table to be freed');
});

test('a service that still waits for its broker stops on Ctrl-C, and has opened no port', async () => {
  const barrier = start(['barrier', '--nats', (await serverToCome()).url]);
  await barrier.waitFor(/waiting for the NATS server/);
  expect(await barrier.kill('SIGINT')).toMatchObject({ code: 0, stderr: expect.not.stringContaining('httpPort') });
});

test('an HTTP port that is taken is bad input', async () => {
  const { url } = await serverToCome();
  const [, port] = await start(['barrier', '--nats', url, '--http-port', '0']).waitFor(/"httpPort":(\d+)/);
  const exit = await runCli(['barrier', '--nats', url, '--http-port', port]);
  expect(exit).toMatchObject({ code: 2, stderr: expect.stringMatching(/EADDRINUSE.*--http-port/) });
});

test.each([
  [['agent'], {}, /--nats URL or DDPSTAR_NATS/],
  [['agent'], { DDPSTAR_THREADS: 'many' }, /DDPSTAR_THREADS.*whole number/],
  [['agent', '--memory', '900TiB'], {}, /--memory would need 900 TiB/],
  [['barrier', '--lease', '0.5'], {}, /--lease.*from 1 to 3600 seconds/],
])('%j with %j is refused with the cause', async (args, env, message) => {
  expect(await runCli(args, { env })).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
