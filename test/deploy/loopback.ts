import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serverBinary } from '../support/fetch-server.ts';
import { freePort } from '../support/ports.ts';
import { Process } from '../support/processes.ts';
import type { Container } from './container.ts';
import type { Image } from './image.ts';

const ADDRESS = /\b([a-z][\w.-]*|[\d.]{7,}):(\d{4})\b/g;
const PATH = /(?<=^|")\/\w[\w./-]*/g;
const OWN_HOSTS = ['0.0.0.0', '127.0.0.1'];

/** Runs containers as processes. Only their addresses, ports and paths change: to loopback and into a folder. */
export class Loopback {
  readonly processes = new Map<string, Process>();
  private readonly ports = new Map<string, Promise<number>>();

  constructor(
    private readonly folder: string,
    private readonly image: Image,
    private readonly containers: Container[],
  ) {}

  async start(container: Container) {
    const isNats = container.program === 'nats';
    const local = (text: string) => this.localise(container, text);
    for (const [path, files] of Object.entries(container.mounts)) {
      mkdirSync(await local(path), { recursive: true });
      for (const [file, text] of Object.entries(files)) {
        if (container.command.includes(`${path}/${file}`) && !/^listen: "0\.0\.0\.0:\d+"$/m.test(text)) {
          throw new Error(`${file} must listen on 0.0.0.0, in a form that this test can move to loopback`);
        }
        writeFileSync(await local(`${path}/${file}`), await local(text));
      }
    }
    const env = { ...(isNats ? {} : this.image.env), ...container.env };
    for (const name in env) env[name] = await local(env[name]);
    for (const name of ['DDPSTAR_HTTP_PORT', 'DDPSTAR_PORT'])
      if (env[name]) env[name] = String(await this.port(container, env[name]));
    if (container.command[0] === 'serve' && env.DDPSTAR_HOST !== '0.0.0.0')
      throw new Error(`${container.name} must listen on 0.0.0.0`);
    if (env.DDPSTAR_HOST) env.DDPSTAR_HOST = '127.0.0.1';
    if (!isNats) env.DDPSTAR_HTTP_HOST = '127.0.0.1';
    const command = [...(isNats ? [] : this.image.entrypoint), ...container.command];
    const started = await this.run(container, command, env);
    this.processes.set(container.name, started);
    return started;
  }

  async probesPass(container: Container) {
    const { alive, stderr } = this.processes.get(container.name);
    if (!alive) throw new Error(`${container.name} has ended:\n${stderr}`);
    for (const probe of container.probes) {
      const passed = Array.isArray(probe)
        ? (await (await this.run(container, probe)).exited).code === 0
        : (await this.get(container, probe)) !== undefined;
      if (!passed) return false;
    }
    return true;
  }

  /** The body at a URL as seen from inside the container, or undefined if the request fails. */
  async get(container: Container, url: string, request?: RequestInit) {
    const response = await fetch(await this.localise(container, url), request).catch(() => undefined);
    const body = await response?.text();
    return response?.ok ? body : undefined;
  }

  async stop() {
    await Promise.all([...this.processes.values()].map((each) => each.kill()));
  }

  private async run(container: Container, [program, ...args]: string[], env = {}) {
    const binary = { node: process.execPath, 'nats-server': await serverBinary() }[program];
    const localArgs = await Promise.all(args.map((arg) => this.localise(container, arg)));
    return new Process(binary, localArgs, { env, cwd: join(this.image.root, this.image.workdir) });
  }

  private async localise(container: Container, text: string) {
    const ports = await Promise.all(
      [...text.matchAll(ADDRESS)].map(([address, host, port]) => {
        if (OWN_HOSTS.includes(host)) return this.port(container, port);
        const target = this.containers.find(({ addresses }) => address in addresses);
        if (!target) throw new Error(`${container.name} refers to ${address}, which nothing serves`);
        return this.port(target, target.addresses[address]);
      }),
    );
    return text
      .replace(ADDRESS, () => `127.0.0.1:${ports.shift()}`)
      .replace(PATH, (path) => {
        if (Object.keys(container.mounts).some((mount) => `${path}/`.startsWith(`${mount}/`))) {
          return join(this.folder, container.name, path);
        }
        if (container.program === 'ddpstar' && existsSync(join(this.image.root, path))) {
          return join(this.image.root, path);
        }
        throw new Error(`${container.name} refers to ${path}, which is neither mounted nor in the image`);
      });
  }

  private port({ name }: Container, port: string | number) {
    const key = `${name}:${port}`;
    if (!this.ports.has(key)) this.ports.set(key, freePort());
    return this.ports.get(key);
  }
}
