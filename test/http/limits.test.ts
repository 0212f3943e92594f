import { test } from '../support/rig.ts';
import { until } from '../support/wait.ts';
import { form, FUNCTIONS, PAIR, Server, TRIAL } from './server.ts';

function start(rig, flags: string) {
  const server = new Server(['--tokens', '--functions', FUNCTIONS, ...flags.split(' ')]);
  rig.undo.push(() => server.stop());
  return server.started();
}

const troubled = (trouble: string, options = {}) => ({ game: TRIAL, options: { params: { trouble }, ...options } });
const refusal = (flag: string, expect) => ({ status: 429, body: { error: expect.stringContaining(flag) } });

test('jobs wait their turn, up to a count for each caller and for all', async ({ rig, expect }) => {
  const server = await start(rig, '--max-running-jobs 1 --max-caller-jobs 2 --max-open-jobs 3');
  const [ann, bob] = [server.as('ann'), server.as('bob')];
  const [first, second] = [await ann.submit(troubled('waits')), await ann.submit(troubled('waits'))];
  expect(await ann.call('POST /v1/jobs', { game: PAIR })).toMatchObject(refusal('--max-caller-jobs', expect));
  const third = await bob.submit({ game: PAIR });
  expect(await bob.call('POST /v1/jobs', { game: PAIR })).toMatchObject(refusal('--max-open-jobs', expect));
  expect((await ann.get('/v1/jobs')).map(({ state }) => state)).toEqual(['waiting', 'running']);
  expect((await ann.call(`POST ${second}/stop`)).body.errorKind).toBe('cancelled');
  await ann.call(`DELETE ${first}`);
  expect((await bob.ended(third)).result.value).toBe(5);
});

test('a job that runs too long is ended, and is forgotten with its files later', async ({ rig, expect }) => {
  const server = await start(rig, '--max-seconds 0.2 --keep-results 0.2');
  const ann = server.as('ann');
  const { path, error } = await ann.solve(troubled('spins', { grandCoalition: true }));
  expect(error).toBe("it ran past this server's limit of 0.2 seconds (--max-seconds)");
  await until(async () => (await ann.call(`GET ${path}`)).status === 404, 'the job to expire', 60);
  await until(() => server.jobFolders().length === 0, 'its files to go', 60);
});

test('a game too large for the memory is refused, and a job that runs out of it fails alone', async ({
  rig,
  expect,
}) => {
  const ann = (await start(rig, '--memory 400MiB')).as('ann');
  const rows = Array.from({ length: 24 }, (_, at) => `n${at},1\n`).join('');
  const zeros = form(`coalition,value\n${rows}n0+n1,5\n`, 'short.csv', { missing: 'zero' });
  const tooMany = {
    errorKind: 'input',
    error: expect.stringContaining('24 names as 0 takes 128 MiB of memory, and there is room for 100 MiB'),
    question: { choices: [{ options: { missing: 'forbidden' } }] },
  };
  expect(await ann.call('POST /v1/readings', zeros)).toMatchObject({ status: 400, body: tooMany });
  expect(await ann.solve(zeros)).toMatchObject(tooMany);
  const coalitions = Array.from({ length: 26 }, (_, at) => ({ members: [`n${at}`], value: 1 }));
  expect((await ann.solve({ game: { coalitions }, options: { algorithm: 'ddp' } })).error).toMatch(
    /this server allows 400 MiB/,
  );
  const failure = { errorKind: 'failed', error: expect.stringMatching(/out of memory/) };
  expect(await ann.solve(troubled('eats memory'))).toMatchObject(failure);
  expect((await ann.solve({ game: PAIR })).result.value).toBe(5);
});

test('in a full store, whoever keeps the most loses their oldest job', async ({ rig, expect }) => {
  const server = await start(rig, '--max-stored 1MiB');
  const [ann, bob] = [server.as('ann'), server.as('bob')];
  const upload = (bytes: number) => form(new Uint8Array(bytes), 'game.f64', { payoff: 'none', maxSize: 1 });
  const small = await bob.solve({ game: PAIR });
  await ann.solve(upload(2 ** 19));
  const { id } = await ann.solve(upload(2 ** 19));
  await until(async () => (await ann.get('/v1/jobs')).length === 1, 'a job to go', 60);
  expect([await ann.get('/v1/jobs'), await bob.get('/v1/jobs')]).toMatchObject([[{ id }], [{ id: small.id }]]);
  expect(await ann.call('POST /v1/jobs', upload(2 ** 21))).toMatchObject(refusal('--max-stored', expect));
});
