// What a gateway stores of a job, after its submission and its files. Only a gateway's NATS user may publish one.
import * as z from 'zod/mini';
import { count } from './codec.ts';

/** All that a barrier reads, and so the same in every format. */
export const ticketDateSchema = z.object({ submittedAt: z.number() });

export const ticketSchema = z.object({
  ...ticketDateSchema.shape,
  /** Of the ticket and the job's files. To a gateway, a job in a format that it does not know is nobody's. */
  format: z.literal(1),
  /** The name of a token. Empty on a gateway without tokens. */
  owner: z.string(),
  title: z.string(),
  /** Present if the game was uploaded as a file. */
  fileName: z.optional(z.string()),
  readAs: z.optional(z.string()),
  /** The room that its files take. */
  bytes: count,
  canEndEarly: z.boolean(),
  /** When any gateway cancels it, for running too long. */
  cancelAt: z.number(),
  /** The limit from which that follows. */
  maxSeconds: z.number(),
  /** Present if it ended at the gateway, as a vote or an unreadable file does. `problem` is JSON. */
  settled: z.optional(z.object({ problem: z.optional(z.string()) })),
});
export type Ticket = z.output<typeof ticketSchema>;
