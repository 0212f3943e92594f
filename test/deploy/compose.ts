import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { type Container, readText, ROOT } from './container.ts';

export const COMPOSE_TOKEN = 'made-up-for-the-test';
/** The files that the operator writes. */
const SECRETS = { tokens: `planner,${COMPOSE_TOKEN}\n` };

/** The file as Compose reads it when no variable is set. */
export function readCompose() {
  return parse(readText('docker-compose.yml').replace(/\$\{\w+:-([^}]*)\}/g, '$1'), { merge: true });
}

export function composeContainer(serviceName: string, name = serviceName): Container {
  const {
    build,
    command,
    environment,
    volumes = [],
    ports = [],
    secrets = [],
    healthcheck,
  } = readCompose().services[serviceName];
  const mounts = volumes.map((volume) => volume.split(':')).map(([source, path]) => [path, filesOf(source)]);
  if (secrets.length > 0)
    mounts.push(['/run/secrets', Object.fromEntries(secrets.map((name) => [name, SECRETS[name]]))]);
  const served = ports.map((port) => Number(port.split(':').at(-1)));
  const [, ...check] = healthcheck?.test ?? [];
  return {
    name,
    program: build ? 'ddpstar' : 'nats',
    command,
    env: environment,
    mounts: Object.fromEntries(mounts),
    addresses: Object.fromEntries(served.map((port) => [`${serviceName}:${port}`, port])),
    // This machine may have no wget, so its URL is fetched in its place.
    probes: healthcheck ? [check[0] === 'wget' ? check.at(-1) : check] : [],
  };
}

function filesOf(source: string) {
  if (source in readCompose().volumes) return {};
  return Object.fromEntries(readdirSync(join(ROOT, source)).map((file) => [file, readText(source, file)]));
}
