import type { FastifyReply, FastifyRequest } from 'fastify';

export interface Call {
  request: FastifyRequest<{ Params: Record<string, string>; Querystring: Record<string, unknown> }>;
  reply: FastifyReply;
  /** The token's name. */
  caller: string;
  /** Aborts once nobody waits for the answer. */
  signal: AbortSignal;
}

/** Gives the body of the answer: an object for JSON, or bytes or text as they are. */
export type Handler = (call: Call) => unknown;

/** The name must be plain, and never a caller's. */
export function asDownload(reply: FastifyReply, fileName: string): void {
  reply.header('content-disposition', `attachment; filename="${fileName}"`);
}
