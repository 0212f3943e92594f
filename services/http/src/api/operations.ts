// The one list of the API's routes. The server registers these and no others, and the description follows from them.
import * as z from 'zod/mini';
import { optionsSchema } from './options.ts';
import * as replies from './replies.ts';
import { explainRequestSchema, jobRequestSchema } from './requests.ts';

/** By media type. */
export type Content = Record<string, z.ZodMiniType>;

export interface Operation {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  summary: string;
  takes?: Content;
  gives: Content;
  /** Default: 200. */
  status?: number;
  /** It needs no token. */
  isPublic?: boolean;
}

export const MOST_WAIT_SECONDS = 60;

const json = (schema: z.ZodMiniType): Content => ({ 'application/json': schema });
const game: Content = {
  ...json(jobRequestSchema),
  'multipart/form-data': z.strictObject({ file: z.file(), options: z.optional(optionsSchema) }),
};

export const OPERATIONS = {
  submitJob: {
    method: 'POST',
    path: '/v1/jobs',
    summary: 'Submit a game, as JSON or as a file. A fault within its values shows as a failed job.',
    takes: game,
    gives: json(z.object({ id: z.string() })),
    status: 202,
  },
  listJobs: {
    method: 'GET',
    path: '/v1/jobs',
    summary: "List the caller's jobs, newest first.",
    gives: json(z.array(replies.jobSummarySchema)),
  },
  getJob: {
    method: 'GET',
    path: '/v1/jobs/{id}',
    summary: "Get a job's state, with its progress, result or error.",
    gives: json(replies.jobSchema),
  },
  cancelJob: {
    method: 'DELETE',
    path: '/v1/jobs/{id}',
    summary: 'Cancel a job. One that has ended stays as it is.',
    gives: json(replies.jobSummarySchema),
  },
  stopJob: {
    method: 'POST',
    path: '/v1/jobs/{id}/stop',
    summary: 'Have a job end soon with its best structure so far, or as cancelled if it has none.',
    gives: json(replies.jobSummarySchema),
  },
  getResult: {
    method: 'GET',
    path: '/v1/jobs/{id}/result.json',
    summary: 'Download the result.',
    gives: json(replies.anyResultSchema),
  },
  getCsv: {
    method: 'GET',
    path: '/v1/jobs/{id}/result.csv',
    summary: "Download a table of each agent's group and payoff.",
    gives: { 'text/csv': z.string() },
  },
  getReport: {
    method: 'GET',
    path: '/v1/jobs/{id}/report.html',
    summary: 'Download the report.',
    gives: { 'text/html': z.string() },
  },
  explain: {
    method: 'POST',
    path: '/v1/jobs/{id}/explain',
    summary: 'Tell what a group gets, and what it could do on its own: the fields of `ddpstar explain --json`.',
    takes: json(explainRequestSchema),
    gives: json(replies.explanationSchema),
  },
  read: {
    method: 'POST',
    path: '/v1/readings',
    summary: 'Tell how a game would be read, without solving it.',
    takes: game,
    gives: json(z.object({ reading: replies.readingSchema })),
  },
  listExamples: {
    method: 'GET',
    path: '/v1/examples',
    summary: 'List the examples.',
    gives: json(z.array(replies.exampleSchema)),
    isPublic: true,
  },
  getExample: {
    method: 'GET',
    path: '/v1/examples/{name}',
    summary: "Download an example's file.",
    gives: { 'text/csv': z.string() },
    isPublic: true,
  },
  describe: {
    method: 'GET',
    path: '/v1/openapi.json',
    summary: 'Get this description.',
    gives: json(z.looseObject({ openapi: z.string() })),
    isPublic: true,
  },
} as const satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;
