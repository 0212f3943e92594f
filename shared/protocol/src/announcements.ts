import * as z from 'zod/mini';
import { count } from './codec.ts';
import { isJobId, type JobId } from './subjects.ts';

/** Barriers and replicas announce their state this often, and whenever it changes. */
export const BEAT_MILLISECONDS = 1000;
/** A job that is silent for this long while something is missing may have lost a message. */
export const QUIET_MILLISECONDS = 2000;

const jobId = z.custom<JobId>((value) => typeof value === 'string' && isJobId(value));
/** Subjects whose messages the sender waits for. An author that has published one already publishes it again. */
const wants = z.array(z.string());

export const progressSchema = z.object({
  phase: z.enum(['waiting', 'upload', 'values', 'prices', 'search', 'cover', 'payoffs']),
  detail: z.string(),
  fraction: z.optional(z.number()),
  best: z.optional(z.number()),
  bound: z.optional(z.number()),
});

export const heartbeatSchema = z.object({
  replica: z.string(),
  sequence: count,
  /** It has stopped all its actors, which others may take at once. */
  gone: z.boolean(),
  threads: z.int().check(z.positive()),
  memory: z.number(),
  maxJobs: count,
  functions: z.array(z.string()),
  revision: z._default(count, 0),
  /** The last leases that it has acted on. */
  heard: z.nullable(z.object({ barrier: z.string(), sequence: count })),
  /** `agents` includes actors that are still winding down. The bal agent's replica tells the progress. */
  jobs: z.array(z.object({ job: jobId, agents: z.array(count), progress: z.optional(progressSchema) })),
  wants,
});
export type Heartbeat = z.output<typeof heartbeatSchema>;

const jobLeasesSchema = z.object({
  job: jobId,
  /** Per actor, the replica that is to host it. Null while it moves or waits. */
  owners: z.array(z.nullable(z.string())),
  /** Why no replica runs it: "for a replica". */
  waiting: z.optional(z.string()),
  /** Its time limit has passed, or its client wants the best structure so far. */
  expired: z.boolean(),
});
export type JobLeases = z.output<typeof jobLeasesSchema>;

export const leasesSchema = z.object({
  /** Ids sort by age. The oldest barrier leads, and the others stand by. */
  barrier: z.string(),
  sequence: count,
  gone: z.boolean(),
  /** Every open job. Null from a barrier that does not lead. */
  jobs: z.nullable(z.array(jobLeasesSchema)),
  wants,
});
export type Leases = z.output<typeof leasesSchema>;
