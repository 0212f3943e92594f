// Plain checks, since every command needs them before its threads start, and zod takes milliseconds to load.

/** What an option can hold. */
export interface OptionKind<Value = unknown> {
  /** Tells the command how to read it. */
  type: 'switch' | 'text' | 'names' | 'sets' | 'conditions' | 'seconds' | 'whole' | 'choice' | 'object';
  /** Completes "the option must be ...". */
  expected: string;
  accepts: (value: unknown) => value is Value;
  choices?: readonly string[];
}

/** The options of a table as a caller gives them. */
export type OptionValues<Table extends Record<string, { kind: OptionKind }>> = {
  -readonly [Name in keyof Table]?: Table[Name]['kind'] extends OptionKind<infer Value> ? Value : never;
};

function kind<Value>(
  type: OptionKind['type'],
  expected: string,
  accepts: (value: unknown) => boolean,
): OptionKind<Value> {
  return { type, expected, accepts: accepts as OptionKind<Value>['accepts'] };
}

export const onOrOff = kind<boolean>('switch', 'true or false', (value) => typeof value === 'boolean');

export const text = kind<string>('text', 'text', (value) => typeof value === 'string');

export const numberOrText = kind<number | string>(
  'text',
  'a number or text',
  (value) => typeof value === 'number' || text.accepts(value),
);

export const names = kind<readonly string[]>(
  'names',
  'a list of names',
  (value) => Array.isArray(value) && value.every(text.accepts),
);

export const setsOfNames = kind<readonly (readonly string[])[]>(
  'sets',
  'a list of lists, each of two or more different names',
  (value) =>
    Array.isArray(value) &&
    value.every((set) => names.accepts(set) && set.length >= 2 && new Set(set).size === set.length),
);

export const conditions = kind<string | readonly string[]>(
  'conditions',
  'a heading, "=" and a text, or a list of such',
  (value) => [value].flat().every((condition) => text.accepts(condition) && /^\s*[^=\s][^=]*=/.test(condition)),
);

export const seconds = kind<number>(
  'seconds',
  'a number of seconds above 0',
  (value) => Number.isFinite(value) && (value as number) > 0,
);

export const whole = kind<number>(
  'whole',
  'a whole number, 1 or more',
  (value) => Number.isSafeInteger(value) && (value as number) >= 1,
);

export function wholeUpTo(most: number): OptionKind<number> {
  const accepts = (value: unknown): boolean => whole.accepts(value) && value <= most;
  return kind('whole', `a whole number, from 1 to ${most}`, accepts);
}

export function oneOf<const Choice extends string>(
  choices: readonly Choice[],
): OptionKind<Choice> & { choices: readonly Choice[] } {
  return {
    ...kind<Choice>('choice', `one of ${choices.join(', ')}`, (value) => choices.includes(value as Choice)),
    choices,
  };
}

/** For what only a program can give. The command has the path of a file in its place, or no flag at all. */
export function object<Value>(expected: string, accepts: (value: unknown) => boolean): OptionKind<Value> {
  return kind('object', expected, accepts);
}
