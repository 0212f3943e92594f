// Sentences are written once, for the command. Here they name the page's controls, and use its words.
import { flagOf, OPTION_NAMES } from '@ddpstar/game/options';
import { LABELS, SHARING } from './rules.ts';

const NOUNS: Record<string, string> = {
  structure: 'plan',
  coalition: 'group',
  agent: 'participant',
  payoff: 'share',
};
const LIMITS: Record<string, (limit: string) => string> = {
  'min-size': (limit) => `at least ${limit} to a group`,
  'max-size': (limit) => `at most ${limit} to a group`,
  'min-groups': (limit) => `at least ${limit} groups`,
  'max-groups': (limit) => `at most ${limit} groups`,
  groups: (limit) => `exactly ${limit} groups`,
};

const QUOTED = String.raw`(?<![\w])"(?:[^"\\\n]|\\.)*"|“[^”\n]*”`;
/** As the command writes an option, or as the library does. */
const OPTION = String.raw`(?<![^\s(])--[a-z]+(?:-[a-z]+)*(?: (?:[A-Z]+\b|${Object.keys(SHARING).join('|')}|majority))?|\x60[a-zA-Z]+(?:: [^\x60]+)?\x60`;
const OPTIONS_IN = new RegExp(`${QUOTED}|(?:\\b([Aa]dd|[Uu]se) )?(${OPTION})`, 'g');
const WORDS_IN = new RegExp(
  `${QUOTED}|(?<=[:;] |rule )(${Object.keys(LIMITS).join('|')}) (\\d+)|\\b([Aa]n )?(${Object.keys(NOUNS).join('|')})(s?)\\b`,
  'gi',
);
/** Marks an option that the page has no control for. No message holds a zero byte. */
const LACKING = '\0';
const LACKING_CLAUSE = /(?:^|(?<=[.?] )|; )(?:[^.;\n]|\.(?! |$))*\0(?:[^.;\n]|\.(?! |$))*(\. ?)?/gm;

/** `names` are the user's own, and stay as they are wherever they stand. */
export function inPageWords(text: string, names: readonly string[] = []): string {
  const own = names.join('\n').toLowerCase();
  const isOwn = (word: string): boolean => own.includes(word.toLowerCase());
  const controlled = text
    .replace(OPTIONS_IN, (whole, verb?: string, option?: string) => {
      const control = option === undefined || isOwn(option) ? undefined : controlFor(option);
      if (control === undefined) return whole;
      return verb ? `${verb < 'a' ? 'Choose' : 'choose'} ${control}` : control;
    })
    .replace(/ \([^()]*\0[^()]*\)/g, '')
    .replace(/(^|, under )\0: /gm, '')
    .replace(LACKING_CLAUSE, (clause, end = '') => (clause.startsWith(';') ? (end as string) : ''));
  return controlled
    .replace(/^; /gm, '')
    .replace('NOT PROVEN OPTIMAL', 'not proven best')
    .replace('NOT PROVEN', 'Not proven')
    .trimEnd()
    .replace(WORDS_IN, (whole, rule?: string, limit?: string, article?: string, noun?: string, plural?: string) => {
      if (rule && !isOwn(rule)) return LIMITS[rule.toLowerCase()](limit as string);
      if (!noun || isOwn(noun)) return whole;
      const word = NOUNS[noun.toLowerCase()];
      return `${article ? `${article[0]} ` : ''}${noun < 'a' ? word[0].toUpperCase() + word.slice(1) : word}${plural}`;
    });
}

/** Undefined if it is no option at all. */
function controlFor(option: string): string | undefined {
  const [word, value = ''] = option.replace(/[`':]/g, '').replace('--no-', '--').split(' ');
  const name = OPTION_NAMES.find((name) => name === word || flagOf(name) === word);
  if (!name) return word.startsWith('--') ? LACKING : undefined;
  if (name === 'payoff' && value in SHARING) return `“${SHARING[value as keyof typeof SHARING].label}”`;
  if (!(name in LABELS)) return LACKING;
  return `“${LABELS[name as keyof typeof LABELS]}${value && name !== 'sidePayments' && !/^[A-Z]+$/.test(value) ? `: ${value}` : ''}”`;
}

/** A message as a sentence. The name of the file, which leads the readers' messages, is on the page already. */
export function asSentence(message: string, fileName = '', names?: readonly string[]): string {
  const lines = message.split('\n').map((line) => {
    const isPlaced = fileName !== '' && line.startsWith(fileName) && /^[:,] /.test(line.slice(fileName.length));
    const text = inPageWords(isPlaced ? line.slice(fileName.length + 2) : line, names);
    const isName = [fileName, ...(names ?? [])].some((name) => name !== '' && text.startsWith(name));
    return text && `${isName ? text[0] : text[0].toUpperCase()}${text.slice(1)}${/[.?:]$/.test(text) ? '' : '.'}`;
  });
  return lines.filter(Boolean).join('\n') || 'These choices do not fit this sheet.';
}
