// The messages of the job log.
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import {
  MAX_LISTED_AGENTS,
  MAX_LISTED_COALITIONS,
  MAX_LISTED_MEMBERS,
  MAX_NAME_LENGTH,
  tableBytes,
} from '@ddpstar/game/limits';
import { OPTIONS } from '@ddpstar/game/options';
import { MAX_PAIRWISE_AGENTS } from '@ddpstar/game/pair-game';
import * as z from 'zod/mini';
import { count, encode } from './codec.ts';
import type { Failure } from './failure.ts';
import { laterOptions, mapJobOptions, type JobOptions } from './job-options.ts';
import { headlineSchema } from './work.ts';

export type { JobOptions };

export const MAX_PARAMS_BYTES = 256 * 1024;
export const MAX_OPEN_JOBS = 2000;
const MAX_REASON_LENGTH = 8000;

const name = z.string().check(z.minLength(1), z.maxLength(MAX_NAME_LENGTH));

export const gameSchema = z.object({
  agents: z.array(name).check(z.minLength(1), z.maxLength(MAX_AGENTS)),
  sense: z.enum(['profit', 'cost']),
});
export type GameDescription = z.output<typeof gameSchema>;

/**
 * What a replica tells of a function. Up to 30 agents it adds a `gameSchema`, where an older reader finds their count.
 * One that it lists has its own `need` of memory, and above 30 agents says in words how many `calls` that may take.
 */
export const describedSchema = z.union([
  z.object({
    agentCount: count.check(z.positive(), z.maximum(MAX_LISTED_AGENTS)),
    need: z.optional(z.number()),
    calls: z.optional(z.string().check(z.maxLength(MAX_NAME_LENGTH))),
  }),
  z.pipe(
    gameSchema,
    z.transform(({ agents }) => ({ agentCount: agents.length, need: undefined, calls: undefined })),
  ),
]);

/** JSON may spell a character with six bytes. */
const MAX_NAME_BYTES = MAX_LISTED_AGENTS * (6 * MAX_NAME_LENGTH + 4);

/** A listed game is uploaded, its names too. */
const listSizeSchema = z.object({
  sense: gameSchema.shape.sense,
  agentCount: count.check(z.positive(), z.maximum(MAX_LISTED_AGENTS)),
  coalitionCount: count.check(z.maximum(MAX_LISTED_COALITIONS)),
  memberCount: count.check(z.maximum(MAX_LISTED_MEMBERS)),
  nameBytes: count.check(z.maximum(MAX_NAME_BYTES)),
});
export type ListSize = z.output<typeof listSizeSchema>;

/** So is a pairwise game. */
const pairsSizeSchema = z.object({
  ...z.pick(listSizeSchema, { sense: true, nameBytes: true }).shape,
  agentCount: count.check(z.positive(), z.maximum(MAX_PAIRWISE_AGENTS)),
  divisor: z.number().check(z.positive()),
});
export type PairsSize = z.output<typeof pairsSizeSchema>;

/** A job that was stored before an option existed has its default. */
const jobOptionsSchema = z.object({
  ...mapJobOptions((name) => {
    const { kind, jobDefault } = OPTIONS[name];
    return z._default(
      z.custom((value) => value === jobDefault || kind.accepts(value)),
      jobDefault,
    );
  }),
  cover: z.boolean(),
}) as z.ZodMiniType<JobOptions>;

const plainSubmissionSchema = z
  .object({
    /** Absent for an installed function, or one of over 30 agents, whose game a replica describes. */
    game: z.optional(gameSchema),
    /** In place of `game`, so that a reader that knows no lists refuses the job. */
    list: z.optional(listSizeSchema),
    pairs: z.optional(pairsSizeSchema),
    /** Absent where the values are given. `params` is JSON. */
    function: z.optional(
      z.object({
        name,
        params: z.string().check(z.maxLength(MAX_PARAMS_BYTES)),
        /** It may be asked for a list. Without this it fills a table, as a job that an older client stored expects. */
        mayList: z.optional(z.boolean()),
      }),
    ),
    /** A hard table of at least this many agents is searched by sweeps. Without this, a job has the first release's rounds. */
    sweepsFrom: z.optional(count),
    /** Where the game came from, for messages and listings. */
    label: z.string().check(z.maxLength(MAX_REASON_LENGTH)),
    options: jobOptionsSchema,
    /** Both in milliseconds since the Unix epoch. */
    submittedAt: z.number(),
    deadline: z.nullable(z.number()),
    /** Rises each time that a client submits again, because the barrier seems not to know the job. */
    attempt: count,
  })
  .check(
    z.refine((submission) => (agentCountOf(submission) ?? submission.function) !== undefined, {
      path: ['game'],
    }),
  );
export type Submission = z.output<typeof plainSubmissionSchema>;

/** Options with rules go by another name, so that a reader that would ignore them refuses the job. */
export function encodeSubmission(submission: Submission): Uint8Array {
  const { options, ...rest } = submission;
  return encode(revisionNeeded(submission) < 2 ? submission : { ...rest, optionsWithRules: options });
}

export const submissionSchema = z.pipe(
  z.transform((message: { options?: unknown; optionsWithRules?: unknown }): unknown => ({
    ...message,
    options: message.optionsWithRules ?? message.options,
  })),
  plainSubmissionSchema,
) as z.ZodMiniType<Submission>;

interface Described {
  game?: GameDescription;
  list?: ListSize;
  pairs?: PairsSize;
}

/** Undefined for an installed function. */
export function agentCountOf({ game, list, pairs }: Described): number | undefined {
  return (list ?? pairs)?.agentCount ?? game?.agents.length;
}

/** Raised when jobs can ask for something new. A replica announces its own, and gets no job that needs a later one. */
export const REPLICA_REVISION = 6;

export function revisionNeeded({ list, pairs, function: wanted, options, sweepsFrom }: Submission): number {
  if (sweepsFrom !== undefined) return 6;
  if (wanted?.mayList) return 5;
  if (options.payoff === 'banzhaf') return 4;
  if (pairs || options.pairs || options.modularity) return 3;
  if (Object.keys(laterOptions(options)).length > 0) return 2;
  return list || options.payoff === 'none' ? 1 : 0;
}

/** With `wrapUp`, the job ends as if its time limit had passed. A barrier that knows no such field cancels it. */
export const cancelSchema = z.object({ wrapUp: z.optional(z.boolean()) });

/** A stored message calls an infeasible job refused, so that a reader that knows no such outcome still has its reason. */
export function encodeOutcome(message: Failure | StoredEnd): Uint8Array {
  return encode(message.outcome === 'infeasible' ? { ...message, outcome: 'refused', infeasible: true } : message);
}

const explained = { reason: z.string(), infeasible: z.optional(z.boolean()) };

export const failureSchema = z.pipe(
  z.object({ outcome: z.enum(['failed', 'refused']), ...explained }),
  z.transform(({ outcome, reason, infeasible }): Failure => ({ outcome: infeasible ? 'infeasible' : outcome, reason })),
);

export const endSchema = z.union([
  z.object({ outcome: z.literal('done'), endedAt: z.number(), result: z.string() }),
  // A large result lies in the work log, under its digest.
  z.object({
    outcome: z.literal('done'),
    endedAt: z.number(),
    digest: z.string().check(z.regex(/^[0-9a-f]{32}$/)),
    headline: headlineSchema,
  }),
  z.pipe(
    z.object({ outcome: z.enum(['failed', 'refused', 'cancelled']), endedAt: z.number(), ...explained }),
    z.transform(({ infeasible, ...end }) => ({ ...end, outcome: infeasible ? ('infeasible' as const) : end.outcome })),
  ),
]);
export type StoredEnd = z.output<typeof endSchema>;
export type End = Exclude<StoredEnd, { digest: string }>;

export function clipReason(reason: string): string {
  return reason.length > MAX_REASON_LENGTH ? `${reason.slice(0, MAX_REASON_LENGTH)}...` : reason;
}

/** Whether rounds of splits, if the job comes to them, cover all agents. The pruned fall-back can leave out the last. */
export function coversAllAgents({ algorithm, payoff }: JobOptions): boolean {
  return algorithm !== 'pruned' || (payoff !== 'weak-least-core' && payoff !== 'none');
}

/** The cover, with a bit per coalition for W and, under the DDP shares, a byte for its agent. */
export function coverBytes(agentCount: number, options: JobOptions): number {
  const coalitions = 2 ** (coversAllAgents(options) ? agentCount : agentCount - 1);
  return coalitions * (8 + 1 / 8 + (options.algorithm === 'pruned' ? 0 : 1));
}

/** The list, as much again twice for what is derived from it, and room for the linear programs and the result. */
export function listNeed({ agentCount, coalitionCount, memberCount, nameBytes }: ListSize): number {
  return 3 * (12 * coalitionCount + 4 * memberCount) + 6144 * agentCount + 32 * nameBytes;
}

/** The weights, as much again twice for what is derived from them, and the same room as a list. */
export function pairsNeed({ agentCount, nameBytes }: PairsSize): number {
  return 3 * 8 * agentCount ** 2 + 6144 * agentCount + 32 * nameBytes;
}

/** What a job's values take on one replica. After a crash, one replica may have to host all its actors. */
export function memoryNeed(agentCount: number, { list, pairs, options }: Submission): number {
  if (list) return listNeed(list);
  if (pairs) return pairsNeed(pairs);
  return tableBytes(agentCount) + (options.grandCoalition ? 0 : coverBytes(agentCount, options));
}
