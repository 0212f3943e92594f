import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'vitest';
import { type Process, startCli } from '../support/processes.ts';
import { until } from '../support/wait.ts';

export const FUNCTIONS = fileURLToPath(new URL('functions', import.meta.url));
export const TOKENS = { ann: 'made-up-token-of-ann', bob: 'made-up-token-of-bob' };
export const PAIR = { agents: ['a', 'b'], values: [0, 1, 1, 5] };
export const TRIAL = { function: 'trial' };

export const examplePath = (path: string) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));

export function form(content: string | Uint8Array, fileName: string, options?: object) {
  const body = new FormData();
  body.set('file', new Blob([content]), fileName);
  if (options) body.set('options', JSON.stringify(options));
  return body;
}

export const exampleForm = (path: string, options?: object) => form(readFileSync(examplePath(path)), path, options);

const ajv = new Ajv2020({
  strict: false,
  validateFormats: false,
  meta: false,
  validateSchema: false,
  code: { optimize: false },
});
let description: Promise<{ paths: object }> | undefined;

/** The built command, with a temporary folder of its own. */
export class Server {
  readonly folder = mkdtempSync(join(tmpdir(), 'ddpstar-http-'));
  readonly process: Process;
  url = '';

  /** Given `--tokens`, it adds the file. */
  constructor(flags: string[], env = {}) {
    const tokens = Object.entries(TOKENS).map((entry) => `${entry}\r\n`);
    writeFileSync(join(this.folder, 'tokens.csv'), `\uFEFFname,token\n# a remark\n\n${tokens.join('')}`);
    const args = flags.flatMap((flag) => (flag === '--tokens' ? [flag, 'tokens.csv'] : flag));
    this.process = startCli(['serve', '--port', '0', '--threads', '1', ...args], {
      cwd: this.folder,
      env: { TMPDIR: this.folder, ...env },
    });
  }

  async started() {
    [this.url] = await this.process.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
    return this;
  }

  async stop() {
    await this.process.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }

  jobFolders() {
    const root = readdirSync(this.folder).find((name) => name.startsWith('ddpstar-serve-'));
    return readdirSync(join(this.folder, root));
  }

  as(name?: keyof typeof TOKENS) {
    return new Caller(this, name && { authorization: `Bearer ${TOKENS[name]}` });
  }
}

export class Caller {
  constructor(
    private readonly server: Server,
    private readonly headers: Record<string, string> = {},
  ) {}

  /** `route` is like `GET /v1/jobs`. Every answer under /v1 is held to the server's own description. */
  async call(route: string, body?: object) {
    const [method, path] = route.split(' ');
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await fetch(this.server.url + path, {
      method,
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...this.headers },
      body: isJson ? JSON.stringify(body) : body,
    });
    const { status, headers } = response;
    const type = headers.get('content-type').split(';')[0];
    const answer = {
      status,
      headers,
      type,
      body: await (type === 'application/json' ? response.json() : response.text()),
    };
    if (path.startsWith('/v1/')) await this.expectDescribed(method, path, answer);
    return answer;
  }

  async get(path: string) {
    const { status, body } = await this.call(`GET ${path}`);
    expect(status, JSON.stringify(body)).toBe(200);
    return body;
  }

  /** Gives the job's path. */
  async submit(request: object) {
    const { status, body } = await this.call('POST /v1/jobs', request);
    expect(status, JSON.stringify(body)).toBe(202);
    return `/v1/jobs/${body.id}`;
  }

  async solve(request: object) {
    const path = await this.submit(request);
    return { path, ...(await this.ended(path)) };
  }

  ended(path: string) {
    return this.get(`${path}?wait=60`);
  }

  until(path: string, check: (job) => unknown) {
    return until(async () => check(await this.get(path)), `${path} to be so that ${check}`, 60);
  }

  private async expectDescribed(method: string, path: string, { status, type, body }) {
    description ??= fetch(`${this.server.url}/v1/openapi.json`)
      .then((response) => response.json())
      .then((document) => (ajv.addSchema(document, 'api'), document));
    const [, operations] = Object.entries((await description).paths).find(([pattern]) =>
      new RegExp(`^${pattern.replace(/\{\w+\}/, '[^/]+')}$`).test(path.split('?')[0]),
    );
    const { schema } = operations[method.toLowerCase()].responses[status < 400 ? status : 'default'].content[type];
    const validate = schema.$ref ? ajv.getSchema(`api${schema.$ref}`) : ajv.compile(schema);
    expect(validate(body), `${method} ${path}: ${JSON.stringify(validate.errors)}`).toBe(true);
  }
}
