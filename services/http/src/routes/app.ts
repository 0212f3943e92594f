import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { childController } from '@ddpstar/bus/signals';
import { InputError, messageOf } from '@ddpstar/game/errors';
import multipart from '@fastify/multipart';
import { fastify, type FastifyInstance, type FastifyReply } from 'fastify';
import { callerOf, checkIsLocal } from '../access/callers.ts';
import type { Tokens } from '../access/tokens.ts';
import { type Operation, type OperationName, OPERATIONS } from '../api/operations.ts';
import type { Jobs } from '../jobs/jobs.ts';
import type { Monitor } from '../monitor.ts';
import { problemOf, Refusal, refusal } from '../refusal.ts';
import type { Workshop } from '../tasks/workshop.ts';
import type { Call, Handler } from './call.ts';
import { gameRoutes } from './game-routes.ts';
import { jobRoutes } from './job-routes.ts';
import { pageRoutes } from './page-routes.ts';

export interface AppParts {
  jobs: Jobs;
  workshop: Workshop;
  monitor: Monitor;
  tokens?: Tokens;
  stopping: AbortSignal;
  /** Why the server takes no work now, if so. */
  obstacle: () => string | undefined;
}

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** For a whole request to arrive, its upload included. */
const REQUEST_MILLISECONDS = 10 * 60_000;
const DRAIN_MILLISECONDS = 1000;

export async function buildApp(parts: AppParts): Promise<FastifyInstance> {
  const { jobs, workshop, monitor, tokens, stopping, obstacle } = parts;
  const refuse = async (error: unknown, reply: FastifyReply): Promise<void> => {
    const { status, problem } = refusalOf(error);
    if (status === 500 && !reply.raw.destroyed) monitor.trouble(problem.error);
    await drain(reply.request.raw);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    if (status === 429 || status === 503) reply.header('retry-after', 5);
    await reply.headers(HEADERS).code(status).type('application/json; charset=utf-8').send(problem);
  };
  const app = fastify({
    requestTimeout: REQUEST_MILLISECONDS,
    return503OnClosing: false,
    frameworkErrors: (error, _, reply) => void refuse(error, reply),
  });
  // Handlers read their own bodies, once the caller is known.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_, __, done) => done(null));
  await app.register(multipart);
  app.setErrorHandler((error, _, reply) => refuse(error, reply));
  app.setNotFoundHandler((_, reply) => refuse(refusal(404, 'there is no such route: see /v1/openapi.json'), reply));
  app.addHook('onResponse', (request, reply, done) => {
    monitor.answered(request.method, request.routeOptions.url, reply.statusCode, reply.elapsedTime);
    done();
  });

  const add = (route: Omit<Operation, 'summary' | 'gives'>, type: string, handler: Handler): void => {
    const { method, path, status = 200, isPublic = false } = route;
    app.route({
      method,
      url: path.replace(/\{(\w+)\}/g, ':$1'),
      async handler(request, reply) {
        if (!tokens) checkIsLocal(request.headers, isPublic);
        const caller = isPublic ? '' : callerOf(request.headers, tokens);
        const life = childController();
        reply.raw.once('close', () => life.abort());
        if (request.raw.socket.destroyed) life.abort();
        reply.headers(HEADERS).code(status).type(type);
        const body = await handler({ request: request as Call['request'], reply, caller, signal: life.signal });
        // A connection that stayed open would hold up the exit.
        if (stopping.aborted) reply.header('connection', 'close');
        return body;
      },
    });
  };

  const page = pageRoutes();
  const handlers: Record<OperationName, Handler> = {
    ...gameRoutes(jobs, workshop, (caller, job) => monitor.submitted(caller, job)),
    ...jobRoutes(jobs, workshop, stopping),
    ...page.operations,
  };
  for (const [name, operation] of Object.entries<Operation>(OPERATIONS))
    add(operation, `${Object.keys(operation.gives)[0]}; charset=utf-8`, handlers[name as OperationName]);
  for (const { route, contentType, handler } of page.files)
    add({ method: 'GET', path: route, isPublic: true }, contentType, handler);

  // For a load balancer, which sees only this port. --http-port has the same three, and asks for no token.
  add({ method: 'GET', path: '/healthz', isPublic: true }, 'text/plain', () => 'alive\n');
  add({ method: 'GET', path: '/readyz', isPublic: true }, 'text/plain', ({ reply }) => {
    const reason = obstacle();
    reply.code(reason ? 503 : 200);
    return `${reason ?? 'ready'}\n`;
  });
  add({ method: 'GET', path: '/metrics' }, monitor.registry.contentType, () => monitor.registry.metrics());
  return app;
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const { statusCode = 500 } = error as { statusCode?: number };
  return error instanceof InputError || statusCode >= 500
    ? new Refusal(problemOf(error))
    : refusal(statusCode, messageOf(error));
}

/** Many clients read no answer until they have sent the whole body, and would see only a broken connection. */
async function drain(request: IncomingMessage): Promise<void> {
  if (request.readableEnded || request.destroyed) return;
  request.unpipe().resume();
  await once(request, 'end', { signal: AbortSignal.timeout(DRAIN_MILLISECONDS) }).catch(() => undefined);
}
