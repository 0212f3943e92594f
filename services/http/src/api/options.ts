import { InputError } from '@ddpstar/game/errors';
import type { OptionKind, OptionValues } from '@ddpstar/game/option-kinds';
import { OPTIONS, type OptionName } from '@ddpstar/game/options';
import { checkOptions } from '@ddpstar/library/options';
import * as z from 'zod/mini';

/** An option stays out until it is named here, so that none can reach a path, a server or code unnoticed. */
const ALLOWED = [
  ...(['payoff', 'quota', 'grandCoalition', 'sidePayments', 'best', 'timeLimit', 'threads', 'algorithm'] as const),
  ...(['exhaustive', 'audit', 'groups', 'minGroups', 'maxGroups', 'minSize', 'maxSize', 'together', 'apart'] as const),
  ...(['params', 'cost', 'profit', 'pairs', 'modularity', 'order', 'missing', 'duplicates', 'baseline'] as const),
  ...(['sumSubsets', 'where', 'agents', 'coalitionColumn', 'maskColumn', 'bits', 'agentColumns'] as const),
  ...(['valueColumn', 'memberSeparator', 'sheet', 'encoding', 'decimal'] as const),
] satisfies OptionName[];

export type RequestOptions = Pick<OptionValues<typeof OPTIONS>, (typeof ALLOWED)[number]>;

/** An option that is null counts as not given. */
export function checkRequestOptions(given: unknown): RequestOptions {
  if (typeof (given ??= {}) !== 'object' || Array.isArray(given))
    throw new InputError('options must be a JSON object, such as { "maxSize": 3 }');
  const entries = Object.entries(given as object).filter(([, value]) => value !== null);
  const [stranger] = entries.find(([name]) => !(ALLOWED as string[]).includes(name)) ?? [];
  if (stranger !== undefined) {
    throw new InputError(
      Object.hasOwn(OPTIONS, stranger) || stranger === 'nats'
        ? `the option ${stranger} cannot be given over HTTP, since the server's files and settings are its own`
        : `there is no option named ${JSON.stringify(stranger.slice(0, 100))}`,
    );
  }
  const options = Object.fromEntries(entries) as RequestOptions;
  checkOptions(options);
  return options;
}

const names = z.array(z.string());
const SCHEMAS: Record<Exclude<OptionKind['type'], 'choice'>, z.ZodMiniType> = {
  switch: z.boolean(),
  text: z.string(),
  names,
  sets: z.array(names.check(z.minLength(2))),
  conditions: z.union([z.string(), names]),
  seconds: z.number().check(z.positive()),
  whole: z.int().check(z.positive()),
  object: z.unknown(),
};

function schemaOf(name: OptionName): z.ZodMiniType {
  const { type, choices = [], accepts }: OptionKind = OPTIONS[name].kind;
  if (type === 'choice') return z.enum(choices);
  return type === 'text' && accepts(1) ? z.union([z.string(), z.number()]) : SCHEMAS[type];
}

/** Describes the options. The library's own checks judge them, in its own words. */
export const optionsSchema = z.strictObject(
  Object.fromEntries(
    ALLOWED.map((name) => {
      const description = `${name === 'sidePayments' ? 'if false, ' : ''}${OPTIONS[name].help}`;
      return [name, z.optional(schemaOf(name)).register(z.globalRegistry, { description })];
    }),
  ),
);
