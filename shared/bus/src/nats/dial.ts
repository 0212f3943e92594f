import { connect, credsAuthenticator, nkeyAuthenticator, type Authenticator, type NatsConnection } from 'nats';
import { sleep, systemClock } from '../clock.ts';
import { describe, refusal } from './failures.ts';
import { NatsOptionsError, type NatsOptions } from './options.ts';
import type { Target } from './target.ts';
import { unlessAborted } from '../signals.ts';

const REDIAL_MS = 250;

/** Makes the first connection. The library's own wait for one would also wait out wrong credentials, in silence. */
export async function dial(target: Target, { role, signal, onWaiting }: NatsOptions): Promise<NatsConnection> {
  const servers = target.servers.join(', ');
  const settings = {
    servers: target.servers,
    name: `ddpstar-${role}`,
    // One prefix for each role, so that permissions can keep the roles out of each other's replies.
    inboxPrefix: `_INBOX.ddp-${role}`,
    authenticator: authenticatorOf(target),
    user: target.user,
    pass: target.password,
    token: target.token,
    tls: target.tls,
    timeout: 10_000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: REDIAL_MS,
    reconnectJitterTLS: REDIAL_MS,
    pingInterval: 5000,
    maxPingOut: 3,
    noAsyncTraces: true,
  };
  const open = async (): Promise<NatsConnection> => {
    // A server rejects a client certificate after the handshake, and a reconnecting client reports only a time-out.
    if (target.tls) await (await connect({ ...settings, reconnect: false })).close();
    return connect(settings);
  };
  for (let told = false; ; told = true) {
    signal?.throwIfAborted();
    const attempt = open();
    try {
      return await unlessAborted(attempt, signal);
    } catch (error) {
      attempt.then((late) => late.close()).catch(() => {});
      signal?.throwIfAborted();
      const final = refusal(error, servers);
      if (final) throw final;
      if (!told) onWaiting?.(`the NATS server at ${servers} (${describe(error)})`);
    }
    await sleep(systemClock, REDIAL_MS, signal);
  }
}

function authenticatorOf({ creds, seed }: Target): Authenticator | undefined {
  const authenticator = creds ? credsAuthenticator(creds) : seed && nkeyAuthenticator(seed);
  try {
    authenticator?.('trial');
  } catch {
    throw new NatsOptionsError(
      `The file given as ${creds ? '--nats-creds' : '--nats-nkey'} is damaged. Copy it again.`,
    );
  }
  return authenticator;
}
