import { progressSchema } from '@ddpstar/protocol/announcements';
import { resultSchema } from '@ddpstar/protocol/result-schema';
import { voteResult } from '@ddpstar/protocol/vote-result';
import * as z from 'zod/mini';
import { optionsSchema } from './options.ts';

const names = z.array(z.string());

/** The readers may tell more than is described here. */
export const questionSchema = z.looseObject({
  text: z.string(),
  choices: z.array(z.looseObject({ label: z.string(), options: optionsSchema, drops: z.optional(names) })),
});

export const problemSchema = z.object({
  error: z.string(),
  errorKind: z.enum(['input', 'infeasible', 'cancelled', 'failed']),
  question: z.optional(questionSchema),
});
export type Problem = z.output<typeof problemSchema>;

export const jobSummarySchema = z.object({
  id: z.string(),
  title: z.string(),
  submitted: z.iso.datetime(),
  state: z.enum(['waiting', 'running', 'done', 'failed']),
  progress: z.optional(progressSchema),
  ...z.partial(problemSchema).shape,
});
export type JobSummary = z.output<typeof jobSummarySchema>;

export const anyResultSchema = z.union([resultSchema, voteResult]);

export const jobSchema = z.object({
  ...jobSummarySchema.shape,
  readAs: z.optional(z.string()),
  result: z.optional(anyResultSchema),
});

export const explanationSchema = z.looseObject({
  text: z.string(),
  formatVersion: z.literal(1),
  members: names,
  payoff: z.nullable(z.number()),
  payoffs: z.nullable(z.array(z.number())),
});

export const readingSchema = z.looseObject({
  kind: z.string(),
  sense: z.enum(['profit', 'cost']),
  agents: names,
  sentence: z.string(),
  remarks: names,
  choices: z.array(questionSchema),
});

export const exampleSchema = z.looseObject({
  name: z.string(),
  title: z.string(),
  about: z.string(),
  fileName: z.string(),
  options: optionsSchema,
});
