import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { blocksOf, ROOT } from '../manual/pages.ts';
import { Process, runCli } from '../support/processes.ts';
import { until } from '../support/wait.ts';
import { examplePath, form, PAIR, Server, TRIAL } from './server.ts';

let server: Server;

beforeAll(async () => (server = await new Server(['--max-upload', '1MiB']).started()));
afterAll(() => server.stop());

/** Unlike `fetch`, this sends any header, and a body without a length. */
function send(path: string, headers: object, body?: string) {
  return new Promise<[number, string]>((resolve, reject) => {
    const sent = request(server.url + path, { method: body ? 'POST' : 'GET', headers }, async (response) =>
      resolve([response.statusCode, Buffer.concat(await response.toArray()).toString()]),
    );
    if (body) sent.write(body);
    sent.on('error', reject).end();
  });
}

async function expectRefused(body: object, error: RegExp, status = 400) {
  expect(await server.as().call('POST /v1/jobs', body)).toMatchObject({
    status,
    body: { errorKind: 'input', error: expect.stringMatching(error) },
  });
}

test('without tokens, only this machine and this site are answered', async () => {
  const { host, port } = new URL(server.url);
  for (const [headers, status] of [
    [{ host: `localhost:${port}`, origin: `http://localhost:${port}`, 'sec-fetch-site': 'same-origin' }, 200],
    [{ host: `[::1]:${port}` }, 200],
    [{ host: `other.example:${port}`, origin: `http://other.example:${port}` }, 403],
    [{ host: `127.0.0.1.other.example:${port}` }, 403],
    [{ host: `localhost:${port}@other.example` }, 403],
    [{ host, origin: 'http://other.example' }, 403],
    [{ host, origin: 'http://127.0.0.1:1' }, 403],
    [{ host, origin: 'null' }, 403],
    [{ host, 'sec-fetch-site': 'cross-site' }, 403],
    [{ host, 'sec-fetch-site': 'same-site' }, 403],
  ] as const)
    expect((await send('/v1/jobs', headers))[0], JSON.stringify(headers)).toBe(status);
  expect((await send('/', { 'sec-fetch-site': 'cross-site' }))[0]).toBe(200);
  expect((await send('/', { host: 'other.example' }))[0]).toBe(403);
});

test('no option names a path, a server or a setting', async () => {
  for (const name of ['rules', 'cover', 'keepValues', 'nats', 'valueTimeout', 'report', 'signal', '__proto__']) {
    const options = JSON.parse(`{"${name}":"made-by-a-request"}`);
    await expectRefused({ game: PAIR, options }, RegExp(name));
    await expectRefused(form('a,1', 'game.csv', options), RegExp(name));
  }
  expect(existsSync(join(server.folder, 'made-by-a-request'))).toBe(false);
});

test('a game is never a path or code', async () => {
  for (const game of [examplePath('carriers/game.js'), '-', ['a'], null, { agents: ['a'], value: '() => 1' }])
    await expectRefused({ game }, /never a path/);
  await expectRefused({ game: { function: '../carriers/game.js' } }, /game\.function/);
  await expectRefused({ game: { ...PAIR, ...TRIAL } }, /function/);
  expect((await server.as().solve({ game: TRIAL })).error).toMatch(/started without --functions/);
});

test('an upload is never run, and its name is never a path', async () => {
  const script = `#!/bin/sh\ntouch ${join(server.folder, 'ran')}\n`;
  for (const name of ['game.js', 'game.MJS', 'game.cjs', 'game.py', 'game.exe', 'game', 'game.ods'])
    await expectRefused(form(script, name), /is a program/);
  await expectRefused(form('\x7fELF', 'game.bin'), /is a program/);
  expect(await server.as().call('POST /v1/readings', form(script, 'game.py'))).toMatchObject({ status: 400 });
  const { title, errorKind, error } = await server.as().solve(form(script, '../../$&out.csv'));
  expect([title, errorKind, error.split(/[,:]/)[0]]).toEqual(['$&out.csv', 'input', '$&out.csv']);
  expect(readdirSync(server.folder).sort()).toEqual([expect.stringMatching(/^ddpstar-serve-/), 'tokens.csv']);
});

test('a malformed request is refused with its cause', async () => {
  const json = { 'content-type': 'application/json' };
  const multipart = { 'content-type': 'multipart/form-data; boundary=b' };
  const cutOff = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\na,1';
  for (const [headers, body, status, error] of [
    [json, '{"game"', 400, 'the body is not JSON'],
    [json, JSON.stringify(PAIR), 400, 'the body'],
    [{ 'content-type': 'text/plain' }, '{}', 415, 'multipart form'],
    [{ 'content-type': 'multipart/form-data' }, 'x', 400, 'the form cannot be read'],
    [multipart, '--b--\r\n', 400, 'the form must have a file'],
    [multipart, cutOff, 400, 'the '],
  ] as const)
    expect(await send('/v1/jobs', headers, body)).toEqual([status, expect.stringContaining(error)]);
  await expectRefused({ game: PAIR, options: { maxSize: 'big' } }, /maxSize must be a whole number/);
  await expectRefused({ game: PAIR, options: { timeLimit: 601 } }, /limit of 600 \(--max-seconds\)/);
  // This one is checked on a thread.
  await expectRefused({ game: { values: Array(2 ** 17).fill(0), sense: 'loss' } }, /^game\.sense: .*"cost"/);
  await expectRefused({ game: { values: { length: 4 } } }, /^game\.values: .*array/);
  // A pattern that backtracks would take hours over this.
  await expectRefused(form('a,1', 'game.csv', { where: 'a'.repeat(10 ** 6) }), /where must be a heading/);
  expect(await send('/v1/jobs/%zz', {})).toEqual([400, expect.stringContaining('"errorKind":"input"')]);
  expect(await send('/v2', {})).toEqual([404, expect.stringContaining('openapi.json')]);
});

test.concurrent.each([
  [{ values: [0, 'x'] }, 'values[1]'],
  [{ coalitions: [{ members: [{}], value: 1 }] }, 'coalitions[0]'],
  [{ pairs: [[], ['x']] }, 'pairs[1][0]'],
])('a fault within %j fails the job', async (game, place) => {
  expect(await server.as().solve({ game })).toMatchObject({
    errorKind: 'input',
    error: expect.stringContaining(place),
  });
});

test('an upload past the limit is refused, whether or not it tells its length, and nothing is kept of it', async () => {
  const before = server.jobFolders();
  for (const bytes of [2 ** 20 + 1, 2 ** 23])
    await expectRefused(form(new Uint8Array(bytes), 'game.f64'), /limit of 1(\.0)? MiB \(--max-upload\)/, 413);
  expect((await send('/v1/jobs', { 'content-type': 'application/json' }, ' '.repeat(2 ** 21)))[0]).toBe(413);
  expect(server.jobFolders()).toEqual(before);
  expect((await server.as().call('POST /v1/readings', form(new Uint8Array(2 ** 20), 'game.f64'))).status).toBe(200);
});

test('uploads that break off leave no file, and take no place from later ones', async () => {
  const before = server.jobFolders();
  const { port, host } = new URL(server.url);
  const head = `POST /v1/jobs HTTP/1.1\r\nHost: ${host}\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 9999`;
  for (let count = 0; count < 20; count++) {
    const socket = connect(Number(port), '127.0.0.1');
    socket.write(`${head}\r\n\r\n--b\r\nContent-Disp`, () => socket.destroy());
    await once(socket, 'close');
  }
  const isTaken = async () => (await server.as().call('POST /v1/readings', { game: PAIR })).status === 200;
  await until(isTaken, 'a free place', 30);
  await expect.poll(() => server.jobFolders(), { timeout: 30_000 }).toEqual(before);
});

test("the manual's requests work as they are typed", async () => {
  const blocks = blocksOf('docs/http.md').filter(({ text }) => text.startsWith('curl'));
  const commands = blocks.flatMap(({ text }) =>
    text.replaceAll('http://127.0.0.1:8080', server.url).split(/^(?=curl)/m),
  );
  const curl = async (command: string) =>
    JSON.parse((await new Process('sh', ['-c', command], { cwd: ROOT }).exited).stdout);
  expect(commands).toHaveLength(3);
  const [upload, wait, json] = commands;
  const solve = async (command: string) => (await curl(wait.replace('ID', (await curl(command)).id))).result;
  expect(await Promise.all([upload, json].map(solve))).toMatchObject([{ sense: 'cost' }, { payoffs: [2.5, 2.5] }]);
});

test('it does not start beyond loopback without tokens, on a port in use, or with a bad file of tokens', async () => {
  writeFileSync(join(server.folder, 'bad.csv'), 'ann,one\nsecret-without-a-name\n');
  for (const [flags, error] of [
    // On the port in use, so that nothing would listen even if the guard failed.
    [['--host', '0.0.0.0', '--port', new URL(server.url).port], /add --tokens FILE/],
    [['--port', new URL(server.url).port], /choose another --port/],
    [
      ['--tokens', 'bad.csv', '--port', '0'],
      /^ddpstar: the file of --tokens, line 2: write a name, a comma and a token\n$/,
    ],
  ] as const) {
    const exit = await runCli(['serve', ...flags], { cwd: server.folder });
    expect(exit).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(error) });
  }
});
