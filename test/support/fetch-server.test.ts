import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SERVER_FILE } from '@ddpstar/bus/nats/server-binary';
import { expect, it, onTestFinished } from 'vitest';
import { fromRelease, releaseName, SERVER_VERSION, serverBinary } from './fetch-server.ts';

/** A stand-in for the release page, on loopback. */
async function mockRelease({ tampered = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ddpstar-release-'));
  mkdirSync(join(folder, releaseName()));
  writeFileSync(join(folder, releaseName(), SERVER_FILE), 'a made-up server', { mode: 0o755 });
  const archive = execFileSync('tar', ['-czf', '-', releaseName()], { cwd: folder });
  const sum = createHash('sha256').update(archive).digest('hex');
  const files = {
    [`/v${SERVER_VERSION}/SHA256SUMS`]: `${'0'.repeat(64)}  another.tar.gz\n${sum}  ${releaseName()}.tar.gz\n`,
    [`/v${SERVER_VERSION}/${releaseName()}.tar.gz`]: tampered ? Buffer.concat([archive, Buffer.of(0)]) : archive,
  };
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    response.writeHead(url in files ? 200 : 404).end(files[url]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  const withoutApt = () => Promise.reject(new Error('apt-get is not here'));
  const sources = [withoutApt, fromRelease(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)];
  return { requests, options: { find: () => undefined, cache: join(folder, 'cache'), sources } };
}

it('falls back on the release, and fetches it once', async () => {
  const { requests, options } = await mockRelease();
  const path = await serverBinary(options);
  expect(readFileSync(path, 'utf8')).toBe('a made-up server');
  expect(await serverBinary(options)).toBe(path);
  expect(requests).toHaveLength(2);
});

it('keeps nothing of a release that fails its checksum, and says what it tried', async () => {
  const { options } = await mockRelease({ tampered: true });
  await expect(serverBinary(options)).rejects.toThrow(/apt-get is not here\n.*fails its checksum/);
  expect(readdirSync(options.cache)).toEqual([]);
});

it('prefers the server on the machine', async () => {
  const { requests, options } = await mockRelease();
  expect(await serverBinary({ ...options, find: () => '/somewhere/nats-server' })).toBe('/somewhere/nats-server');
  expect(requests).toEqual([]);
});
