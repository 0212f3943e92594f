import { expect, test } from 'vitest';
import { readCompose } from '../deploy/compose.ts';
import { readText, ROOT } from '../deploy/container.ts';
import { Process } from '../support/processes.ts';

/** `config` needs no engine. */
function render(text: string, env = {}) {
  const args = ['--file', '-', '--env-file', '/dev/null', '--profile', '*', 'config', '--format', 'json'];
  const unset = { AGENT_CPUS: undefined, AGENT_MEMORY: undefined, WORK_STORE: undefined, TOKENS_FILE: undefined };
  return new Process('docker-compose', args, { cwd: ROOT, env: { ...unset, ...env }, input: text }).exited;
}

const file = readText('docker-compose.yml');

test('Compose reads the file without a warning, and as the tests that run its services do', async () => {
  const { code, stdout, stderr } = await render(file);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const whatRuns = ({ services }) =>
    Object.keys(services)
      .sort()
      .map((name) => [name, services[name].command, services[name].environment, services[name].healthcheck?.test]);
  expect(whatRuns(JSON.parse(stdout))).toEqual(whatRuns(readCompose()));
});

test('the variables reach the services', async () => {
  const env = { AGENT_CPUS: '3', AGENT_MEMORY: '1g', WORK_STORE: '5GiB', DDPSTAR_AGENT_PASSWORD: 'another' };
  expect(JSON.parse((await render(file, env)).stdout).services).toMatchObject({
    nats: { environment: { DDPSTAR_AGENT_PASSWORD: 'another' } },
    barrier: { environment: { DDPSTAR_WORK_STORE: '5GiB' } },
    agent: { cpus: 3, mem_limit: String(2 ** 30), environment: { DDPSTAR_NATS_PASSWORD: 'another' } },
  });
});

test('a misspelt key is refused', async () => {
  const { code, stderr } = await render(file.replace('environment:', 'enviroment:'));
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining('enviroment') });
});
