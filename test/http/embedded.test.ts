import { readdirSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { testJourneys } from './journeys.ts';
import { Caller, form, FUNCTIONS, Server, TOKENS, TRIAL } from './server.ts';

let server: Server;

beforeAll(async () => {
  const flags = ['--tokens', '--functions', FUNCTIONS, '--log-level', 'trace', '--max-running-jobs', '4'];
  server = await new Server(flags).started();
});
afterAll(() => server.stop());

describe('without a cluster', () => {
  testJourneys(() => ({ sender: server.as('ann'), reader: server.as('ann'), stranger: server.as('bob') }));
});

test('the description is valid OpenAPI', async () => {
  const description = await server.as().get('/v1/openapi.json');
  expect(await new Validator().validate(description)).toEqual({ valid: true });
});

test('the page and its examples need no token, and an example can be read', async () => {
  const { body, headers } = await server.as().call('GET /');
  expect(body).toContain('<script');
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  const [{ name, fileName, options }] = await server.as().get('/v1/examples');
  const upload = form(await server.as().get(`/v1/examples/${name}`), fileName, options);
  expect((await server.as('ann').call('POST /v1/readings', upload)).body.reading.agents).toHaveLength(24);
  expect(await server.as().call('GET /v1/examples/..%2Fpage.js')).toMatchObject({ status: 404 });
});

test('all else needs a known token', async () => {
  for (const authorization of ['', 'Bearer ann', `Bearer ${TOKENS.ann}x`, `Basic ${TOKENS.ann}`, 'Bearer token']) {
    for (const route of ['GET /v1/jobs', 'POST /v1/jobs', 'POST /v1/readings', 'GET /metrics']) {
      const { status, headers } = await new Caller(server, { authorization }).call(route);
      expect([status, headers.get('www-authenticate')], route).toEqual([401, 'Bearer']);
    }
  }
  expect(await server.as().get('/readyz')).toBe('ready\n');
  expect(await server.as('bob').get('/metrics')).toContain('{method="GET",route="/v1/jobs",status="401"} 5\n');
});

test('while a job spins it answers, and on SIGTERM it leaves no file and no token in its log', async () => {
  const ann = server.as('ann');
  const path = await ann.submit({ game: TRIAL, options: { params: { trouble: 'spins' } } });
  const held = ann.ended(path);
  await ann.until(path, ({ progress }) => progress?.best !== undefined);
  expect((await ann.get('/v1/jobs'))[0]).toMatchObject({ id: path.split('/').at(-1), state: 'running' });
  const { code, stderr } = await server.process.kill('SIGTERM');
  expect([code, (await held).state]).toEqual([0, 'running']);
  expect(readdirSync(server.folder)).toEqual(['tokens.csv']);
  expect(stderr).toContain('"caller":"ann"');
  expect(stderr).not.toContain('made-up-token');
});
