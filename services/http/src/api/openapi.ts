import * as z from 'zod/mini';
import { type Content, MOST_WAIT_SECONDS, type Operation, OPERATIONS } from './operations.ts';
import { optionsSchema } from './options.ts';
import * as replies from './replies.ts';
import { gameSchema } from './requests.ts';

declare const DDPSTAR_VERSION: string;

/** Schemas that have a name of their own, so that generated clients have one type for each. */
const NAMED = {
  Game: gameSchema,
  Options: optionsSchema,
  Job: replies.jobSchema,
  JobSummary: replies.jobSummarySchema,
  Result: replies.anyResultSchema,
  Explanation: replies.explanationSchema,
  Reading: replies.readingSchema,
  Question: replies.questionSchema,
  Example: replies.exampleSchema,
  Refusal: replies.problemSchema,
};

const REFUSALS =
  'A refusal: 400 for a bad request, 401 without a known token, 403 from another site, 404 for an unknown job or that of another caller, 409 for a job without a result, 413 or 429 past a limit, 415 for another kind of body, 503 if the server cannot do it now.';

const WAIT = {
  name: 'wait',
  in: 'query',
  description: `Holds the request until the job ends, for up to this many seconds, and ${MOST_WAIT_SECONDS} at most.`,
  schema: { type: 'number', minimum: 0 },
};

const uriOf = (name: string): string => `#/components/schemas/${name}`;

export function describeApi(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(NAMED)) registry.add(schema, { id });
  const contentOf = (content: Content, id: string): object =>
    mapValues(content, (schema, type) => {
      if (type.startsWith('text/')) return { schema: { type: 'string' } };
      const isForm = type === 'multipart/form-data';
      if (!registry.has(schema)) registry.add(schema, { id: `${id}${isForm ? 'Form' : ''}` });
      return { schema: { $ref: uriOf(registry.get(schema)?.id ?? id) } };
    });

  const paths: Record<string, Record<string, object>> = {};
  for (const [name, operation] of Object.entries<Operation>(OPERATIONS)) {
    const { method, path, summary, takes, gives, status = 200, isPublic } = operation;
    const id = name[0].toUpperCase() + name.slice(1);
    const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, step]) => {
      return { name: step, in: 'path', required: true, schema: { type: 'string' } };
    });
    (paths[path] ??= {})[method.toLowerCase()] = {
      operationId: name,
      summary,
      parameters: operation === OPERATIONS.getJob ? [...inPath, WAIT] : inPath,
      requestBody: takes && { required: true, content: contentOf(takes, `${id}Request`) },
      responses: {
        [status]: { description: 'What was asked for.', content: contentOf(gives, `${id}Reply`) },
        default: { description: REFUSALS, content: contentOf({ 'application/json': NAMED.Refusal }, '') },
      },
      security: isPublic ? [] : undefined,
    };
  }
  const { schemas } = z.toJSONSchema(registry, { uri: uriOf });
  return {
    openapi: '3.1.0',
    info: {
      title: 'ddpstar',
      version: DDPSTAR_VERSION,
      description: 'Finds who should work with whom, and how to share the gain.',
    },
    // A server without --tokens asks for none.
    security: [{ token: [] }, {}],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: mapValues(schemas, (schema) => ({ ...schema, $id: undefined, $schema: undefined })),
    },
  };
}

function mapValues<Value>(record: Record<string, Value>, map: (value: Value, key: string) => object): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
