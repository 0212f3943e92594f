import { readFileSync } from 'node:fs';

/** Made up for the tests, and easy to search a log for. */
export const PASSWORDS = {
  client: 'clientSecret1',
  barrier: 'barrierSecret2',
  agent: 'agentSecret3',
  gateway: 'gatewaySecret4',
};

/** Server options that include infra/nats/users.conf as it is. */
export const SHIPPED_USERS = {
  config: 'include "users.conf"',
  files: { 'users.conf': readFileSync(new URL('../../infra/nats/users.conf', import.meta.url)) },
  env: {
    DDPSTAR_CLIENT_PASSWORD: PASSWORDS.client,
    DDPSTAR_GATEWAY_PASSWORD: PASSWORDS.gateway,
    DDPSTAR_BARRIER_PASSWORD: PASSWORDS.barrier,
    DDPSTAR_AGENT_PASSWORD: PASSWORDS.agent,
  },
};

export function loginOf(role: keyof typeof PASSWORDS) {
  return { role, user: role, password: PASSWORDS[role] };
}
