import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { refusal } from '../refusal.ts';
import type { Tokens } from './tokens.ts';

/** The one caller of a server without tokens. No token's name is empty. */
const ANYONE = '';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Any other name could be made to point anywhere. */
export function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host.toLowerCase() === 'localhost' : loopback.check(host, family === 4 ? 'ipv4' : 'ipv6');
}

/**
 * Without tokens, only the browser stands between this server and the sites that are open in it. A site that points its
 * own name at loopback shows in `Host`, and one that sends a form or a script's request shows in the other two.
 */
export function checkIsLocal(headers: IncomingHttpHeaders, isPublic: boolean): void {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = headers;
  const [, inBrackets, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host) ?? [];
  if (!isLoopback(inBrackets ?? plain ?? ''))
    throw refusal(403, 'without --tokens this server answers only to localhost and to loopback addresses');
  // A link from elsewhere may open the page.
  const isFromElsewhere = !isPublic && site !== 'none' && site !== 'same-origin';
  if (isFromElsewhere || (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`))
    throw refusal(403, 'other web sites may not use this server');
}

export function callerOf({ authorization = '' }: IncomingHttpHeaders, tokens: Tokens | undefined): string {
  if (!tokens) return ANYONE;
  const [, token] = /^Bearer +(\S+)$/i.exec(authorization) ?? [];
  if (token === undefined) throw refusal(401, 'this server needs a token: send "Authorization: Bearer TOKEN"');
  const name = tokens(token);
  if (name === undefined) throw refusal(401, 'this server does not know that token');
  return name;
}
