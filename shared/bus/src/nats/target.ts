import { readFileSync } from 'node:fs';
import { NatsOptionsError, type Credentials, type NatsOptions } from './options.ts';

/** Where to connect and as whom. Only `servers` may be shown. */
export interface Target {
  servers: string[];
  creds?: Buffer;
  seed?: Buffer;
  user?: string;
  password?: string;
  token?: string;
  tls?: { ca?: string; cert?: string; key?: string };
}

/** Checks the options and reads their files. No error repeats a value: a secret may be in the wrong option. */
export function targetOf(options: NatsOptions): Target {
  const urls = options.url.split(/,\s*/).map(parseUrl);
  const { credsFile, nkeyFile, caFile, certFile, keyFile } = options;
  const inUrl = urls.map(credentialsIn).find(Boolean);
  const [user, password, token] = (['user', 'password', 'token'] as const).map((key) => options[key] || inUrl?.[key]);
  if ([credsFile, nkeyFile, user, token].filter(Boolean).length > 1) {
    throw new NatsOptionsError('Give NATS one kind of credentials: a credentials file, an nkey, a user or a token.');
  }
  if (password && !user) throw new NatsOptionsError('The NATS password needs a user: add --nats-user.');
  if (!certFile !== !keyFile) throw new NatsOptionsError('Give --nats-tls-cert and --nats-tls-key together.');

  const secure = caFile || certFile || urls.some((url) => url.protocol === 'tls:');
  const pem = (path: string | undefined, flag: string): string | undefined =>
    read(path, flag, /-----BEGIN /, 'PEM data')?.toString();
  return {
    servers: urls.map((url) => `${url.hostname}:${url.port || 4222}`),
    creds: read(credsFile, '--nats-creds', /USER JWT-[^]+\nSU[A-Z2-7]{56}\n/, "a user's JWT and nkey seed"),
    seed: seedIn(read(nkeyFile, '--nats-nkey', SEED, "a user's nkey seed, which starts with SU")),
    user,
    password,
    token,
    tls: secure
      ? {
          ca: pem(caFile, '--nats-tls-ca'),
          cert: pem(certFile, '--nats-tls-cert'),
          key: pem(keyFile, '--nats-tls-key'),
        }
      : undefined,
  };
}

const SEED = /\bSU[A-Z2-7]{56}\b/;

function seedIn(file: Buffer | undefined): Buffer | undefined {
  return file && Buffer.from(SEED.exec(file.toString())?.[0] ?? '');
}

function parseUrl(text: string, index: number, all: string[]): URL {
  const full = text.includes('://') ? text.trim() : `nats://${text.trim()}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  // A bare `/`, `?`, `#` or `,` in a password would leave part of it in the host name, which messages show.
  const whole = url && /^\/?$/.test(url.pathname) && !/[?#]/.test(full);
  const cutInPassword = !text.includes('@') && all.slice(index + 1).some((next) => /^(?!\w+:\/\/).*@/.test(next));
  if (whole && !cutInPassword && url.hostname && ['nats:', 'tls:'].includes(url.protocol)) return url;
  throw new NatsOptionsError(
    'The NATS URL is not valid. Write it as nats://HOST:PORT or tls://HOST:PORT, with commas between servers, ' +
      'and percent-encode any / ? # , or % in a password.',
  );
}

function credentialsIn({ username, password }: URL): Credentials | undefined {
  if (!username) return undefined;
  try {
    const name = decodeURIComponent(username);
    return password ? { user: name, password: decodeURIComponent(password) } : { token: name };
  } catch {
    throw new NatsOptionsError('The credentials in the NATS URL hold a bare %. Write it as %25.');
  }
}

function read(path: string | undefined, flag: string, shape: RegExp, expected: string): Buffer | undefined {
  if (!path) return undefined;
  let text: string;
  try {
    text = `${readFileSync(path, 'utf8').replaceAll('\r\n', '\n')}\n`;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new NatsOptionsError(`The file given as ${flag} cannot be read (${code}). Give the path of a readable file.`);
  }
  if (!shape.test(text)) throw new NatsOptionsError(`The file given as ${flag} must hold ${expected}.`);
  return Buffer.from(text);
}
