import { InputError } from '@ddpstar/game/errors';
import english from 'zod/v4/locales/en.js';
import * as z from 'zod/mini';
import { checkRequestOptions, optionsSchema, type RequestOptions } from './options.ts';

const agents = z.optional(z.array(z.string()));
const namesOrNumbers = z.array(z.union([z.string(), z.number()]));
const value = z.nullable(z.number());
/** `ddpstar convert` writes a format's version into its JSON. */
const common = { agents, sense: z.optional(z.enum(['profit', 'cost'])), formatVersion: z.optional(z.literal(1)) };

/** The library's forms of a game that are plain data, by the field that tells each from the others. */
const FORMS = {
  values: z.strictObject({ ...common, values: z.array(value), order: z.optional(z.literal('binary')) }),
  coalitions: z.strictObject({
    ...common,
    coalitions: z.array(z.object({ members: namesOrNumbers, value })),
    agents: z.optional(namesOrNumbers),
    missing: z.optional(z.literal('forbidden')),
  }),
  pairs: z.strictObject({ ...common, pairs: z.array(z.array(value)) }),
  weights: z.strictObject({ weights: z.array(z.number()), agents }),
  function: z.strictObject({ function: z.string().check(z.regex(/^\w[\w.-]{0,99}$/)) }),
};
type Form = keyof typeof FORMS;
export type JsonGame = z.output<(typeof FORMS)[Form]>;

export const gameSchema = z.union(Object.values(FORMS));
export const jobRequestSchema = z.strictObject({ game: gameSchema, options: z.optional(optionsSchema) });

export const explainRequestSchema = z.strictObject({
  coalition: z.array(z.string()).check(z.minLength(1)),
  timeLimit: z.optional(z.number().check(z.positive())),
});

export function checked<Value>(schema: z.ZodMiniType<Value>, given: unknown, place: string): Value {
  const parsed = z.safeParse(schema, given, { error: english().localeError });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  throw new InputError(`${place}${steps.join('')}: ${message.slice(0, 200)}`);
}

export function checkJobRequest(body: unknown): { game: JsonGame; options: RequestOptions; title: string } {
  const envelope = z.strictObject({ game: z.optional(z.unknown()), options: z.optional(z.unknown()) });
  const { game, options } = checked(envelope, body, 'the body, which must be { "game": ..., "options": ... }');
  const isObject = typeof game === 'object' && game !== null;
  const form = (Object.keys(FORMS) as Form[]).find((field) => isObject && Object.hasOwn(game, field));
  if (!form) {
    throw new InputError(
      'game must be { values }, { coalitions }, { pairs }, { weights } or { function }, and never a path. To send a file, post a multipart form with the field "file"',
    );
  }
  const checkedOptions = checkRequestOptions(options);
  // The library checks the lists' entries. Unlike zod it stops at the first fault, and there may be millions.
  const outline = Object.entries(game as object).map(([field, value]) => [
    field,
    Array.isArray(value) ? [] : (value as unknown),
  ]);
  checked<JsonGame>(FORMS[form], Object.fromEntries(outline), 'game');
  const given = game as JsonGame;
  return { game: given, options: checkedOptions, title: 'function' in given ? `function ${given.function}` : form };
}
