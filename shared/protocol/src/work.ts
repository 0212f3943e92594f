// The messages of the work log. Amounts are in profit form. All but releases and statements travel inside chunks.
import * as z from 'zod/mini';
import { bytes, count, float, floats, masks } from './codec.ts';

/** Items `first` <= i < `first + count` of the `total` in one actor's part of a round. */
export const chunkSchema = z
  .object({
    first: count,
    count,
    total: count,
    work: z.number(),
    milliseconds: z.number(),
    data: bytes,
    /** Of the message that this is one of several pieces of. */
    digest: z.optional(z.string()),
  })
  .check(z.refine((chunk) => chunk.first + chunk.count <= chunk.total, { path: ['count'] }));
export type Chunk = z.output<typeof chunkSchema>;

/** In an audited job it names each actor's auditor, and a seed that no actor knew when it published. */
export const releaseSchema = z.object({ audit: z.optional(z.object({ auditors: z.array(count), seed: count })) });
export type Release = z.output<typeof releaseSchema>;

const list = { masks, values: floats };
const inParallel = z.refine<{ masks: Uint32Array; values: Float64Array }>(
  (message) => message.masks.length === message.values.length,
  { path: ['values'] },
);

export const emptySchema = z.object({});
export const listSchema = z.object(list).check(inParallel);
/** As the user states them, for coalitions that every replica can derive. */
export const valuesSchema = z.object({ values: floats });
export const grandValueSchema = z.object({ value: float });

const fault = z.nullable(z.object({ mask: count, value: float }));
export const censusSchema = z.object({ ...list, count, fault }).check(inParallel);
export const surveySchema = z
  .object({
    ...list,
    fault,
    largest: float,
    divisor: float,
    digests: bytes,
    sample: z.optional(listSchema),
  })
  .check(inParallel);

export const querySchema = z.object({
  /** `cover` is the superadditive cover, for payoff rules that need it. */
  table: z.enum(['game', 'cover']),
  prices: floats,
  floor: float,
  settled: z.array(count),
  limit: count,
  varied: z.boolean(),
});
export const maximaSchema = z.object({ ...list, cutoff: float }).check(inParallel);
export const searchSchema = z.object({ ...list, complete: z.boolean(), steps: count }).check(inParallel);
export const mergedSchema = z.object({ ...list, bound: float }).check(inParallel);
export const sizesSchema = z.object({ leastSlack: floats });
export const termsSchema = z.object({ terms: floats });

/** f2 in `values`, membership of W in the top bit of `masks`, and f1 in `splits` if the client wants the cover. */
export const coverSchema = z
  .object({ ...list, splits: masks, splitOperations: count, splitsEvaluated: count })
  .check(inParallel);

/** f1_i[N] by the number of its split, 0 for "no split", and f2_i[N]. */
export const partialSchema = z.object({ f1: count, f2: float, splitOperations: count });

export const findingsSchema = z.object({ findings: z.array(z.string()) });

/** What a listing of jobs shows of a result, which may be too large to read for that. */
export const headlineSchema = z.object({ value: z.number(), optimal: z.boolean() });
export type Headline = z.output<typeof headlineSchema>;

/** f1[N] by the number of its split, 0 for N itself, and f2[N]. The bal agent adds the result, as JSON. */
export const decidedSchema = z.object({
  f1: count,
  f2: float,
  result: z.optional(z.string()),
  headline: z.optional(headlineSchema),
});

/** `result` is JSON. */
export const provisionalSchema = z.object({ result: z.string(), headline: z.optional(headlineSchema) });

/** An actor's answer as a line of text, the same for all that agree. The bal actor adds the result. */
export const answerSchema = z.object({
  claim: z.string(),
  /** JSON in UTF-8, which nobody on its way has to decode. */
  result: z.optional(bytes),
  headline: z.optional(headlineSchema),
});
export type FinalAnswer = z.output<typeof answerSchema>;

/** What the barrier compares. The decision on a table is short enough to be its own digest. */
export const anyAnswerSchema = z.union([
  answerSchema,
  z.pipe(
    decidedSchema,
    z.transform(({ f1, f2, result, headline }): FinalAnswer => {
      return {
        claim: `f1[N] = ${f1 === 0 ? 'N' : `split ${f1}`}, f2[N] = ${f2}`,
        result: result === undefined ? undefined : Buffer.from(result),
        headline,
      };
    }),
  ),
]);
