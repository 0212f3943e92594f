// What a caller can do, alike with and without a cluster.
import { expect, test } from 'vitest';
import { runCli } from '../support/processes.ts';
import { type Caller, exampleForm, examplePath, form, PAIR, TRIAL } from './server.ts';

/** The two callers may be at two gateways, with the same token. */
export function testJourneys(callers: () => { sender: Caller; reader: Caller; stranger: Caller }) {
  test.concurrent('an upload gives what the command gives, as JSON, CSV and an explanation', async () => {
    const { sender, reader } = callers();
    const game = examplePath('carriers/costs.csv');
    const flags = ['--missing', 'forbidden', '--threads', '1'];
    const path = await sender.submit(exampleForm('carriers/costs.csv', { missing: 'forbidden', best: null }));
    const [job, { stdout }] = await Promise.all([reader.ended(path), runCli(['solve', game, ...flags, '--json'])]);
    expect(job).toMatchObject({ title: 'costs.csv', state: 'done' });
    expect(job.result).toEqual({ ...JSON.parse(stdout), stats: expect.anything() });
    expect(await reader.get(`${path}/result.json`)).toEqual(job.result);
    const rows = (await reader.get(`${path}/result.csv`)).trim().split('\n').slice(1);
    expect(rows.map((row) => row.split(',')[0]).sort()).toEqual(job.result.agents.toSorted());

    const [{ body }, told] = await Promise.all([
      reader.call(`POST ${path}/explain`, { coalition: ['Aster', 'Fern'] }),
      runCli(['explain', game, '-', ...flags, '--coalition', 'Aster,Fern', '--json'], { input: stdout }),
    ]);
    expect(body).toEqual({ ...JSON.parse(told.stdout), text: expect.stringContaining('Fern') });
  });

  test.concurrent('a JSON game of pairs has a report with its pairs, in which names stay text', async () => {
    const { sender, reader } = callers();
    const agents = ['<script>', 'b', 'c'];
    const path = await sender.submit({ game: { agents, pairs: [[], [7.25], [-9, -9]] }, options: { payoff: 'none' } });
    expect((await reader.ended(path)).result.value).toBe(7.25);
    const { body, headers } = await reader.call(`GET ${path}/report.html`);
    expect(body).toMatch(/<svg[^]*&(lt|#60);script/);
    expect(body).not.toContain('<script');
    expect(headers.get('content-security-policy')).toContain('sandbox');
  });

  test.concurrent('a result too large for the job log comes whole', async () => {
    const { sender, reader } = callers();
    const agents = Array.from({ length: 200 }, (_, agent) => `${agent}`.padStart(100, 'é'));
    const coalitions = agents.map((name) => ({ members: [name], value: 1 }));
    const path = await sender.submit({ game: { agents, coalitions }, options: { payoff: 'none' } });
    expect((await reader.ended(path)).result).toMatchObject({ status: 'optimal', value: 200, agents });
  });

  test.concurrent('a vote is counted and explained', async () => {
    const { sender, reader } = callers();
    const path = await sender.submit({ game: { weights: [2, 1, 1] }, options: { quota: 3 } });
    expect((await reader.ended(path)).result.payoffs).toEqual([4 / 6, 1 / 6, 1 / 6].map((x) => expect.closeTo(x)));
    expect((await reader.call(`POST ${path}/explain`, { coalition: ['2', '3'] })).body).toMatchObject({ wins: false });
  });

  test.concurrent('an installed function is solved and explained by its name', async () => {
    const { sender, reader } = callers();
    const path = await sender.submit({ game: TRIAL });
    expect(await reader.ended(path)).toMatchObject({ title: 'function trial', result: { value: 20 } });
    const { body } = await reader.call(`POST ${path}/explain`, { coalition: ['a', 'b', 'c'] });
    expect(body.forced.value).toBe(2);
  });

  test.concurrent.each([
    ['input', form('coalition,value\na,1\n"a,b",3\n', '../my.csv'), /^my\.csv: .*`missing: 'zero'`/s],
    ['infeasible', { game: PAIR, options: { minSize: 3 } }, /./],
  ])('a job that fails with %s says why, and has no downloads', async (errorKind, request, error) => {
    const { sender, reader } = callers();
    const path = await sender.submit(request);
    const failure = { errorKind, error: expect.stringMatching(error) };
    const job = await reader.ended(path);
    expect(job).toMatchObject({ state: 'failed', ...failure });
    if (errorKind === 'input') expect(job.question.choices[1].options).toEqual({ missing: 'zero' });
    expect(await reader.get('/v1/jobs')).toContainEqual(expect.objectContaining(failure));
    expect(await reader.call(`GET ${path}/result.csv`)).toMatchObject({ status: 409, body: { errorKind } });
  });

  test.concurrent('a job that is stopped ends with its best structure so far', async () => {
    const { sender, reader } = callers();
    const path = await sender.submit({ game: TRIAL, options: { params: { trouble: 'waits' } } });
    await reader.until(path, ({ state, progress }) => state === 'running' && progress?.best !== undefined);
    expect(await reader.call(`GET ${path}/result.json`)).toMatchObject({ status: 409 });
    await reader.call(`POST ${path}/stop`);
    expect(await sender.ended(path)).toMatchObject({ state: 'done', result: { status: 'provisional' } });
  });

  test.concurrent("a job is its owner's alone, who can cancel it", async () => {
    const { sender, reader, stranger } = callers();
    const path = await sender.submit({ game: TRIAL, options: { params: { trouble: 'waits', at: 1 } } });
    const unknown = await stranger.call('GET /v1/jobs/0123456789abcdef');
    for (const route of [
      'GET ',
      'DELETE ',
      'POST /stop',
      'POST /explain',
      'GET /result.json',
      'GET /result.csv',
      'GET /report.html',
    ]) {
      const { status, body } = await stranger.call(route.replace(' ', ` ${path}`));
      expect({ status, body }, route).toEqual({ status: 404, body: unknown.body });
    }
    expect(await stranger.get('/v1/jobs')).toEqual([]);
    expect((await reader.get(`${path}?wait=0.01`)).state).toMatch(/waiting|running/);
    const cancelled = { state: 'failed', errorKind: 'cancelled' };
    expect((await reader.call(`DELETE ${path}`)).body).toMatchObject(cancelled);
    expect(await sender.get(path)).toMatchObject(cancelled);
  });
}
