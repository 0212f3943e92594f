// What the readers ask, for those who answer with a click. Each reader attaches these where it refuses or guesses.
import type { Sense } from '@ddpstar/game/game';
import { optionsIn } from '@ddpstar/game/options';
import type { Answer, Choice, Question } from '@ddpstar/game/question';
import type { MissingRule, Order } from '../read-options.ts';
import { type Cell, textOf } from './cells/cells.ts';

/** A matrix has thousands of columns, and nobody picks among those. */
const MOST_CHOICES = 40;

/** What was said of one table's layout, which means nothing for another sheet or another kind of game. */
const LAYOUT = optionsIn('file').filter((name) => !['sheet', 'encoding', 'decimal'].includes(name));
const CONTENT = [...LAYOUT, 'pairs', 'modularity', 'quota', 'cost', 'profit'] as const;
const KEYS = ['coalitionColumn', 'maskColumn', 'agentColumns'] as const;

const CONTENTS = {
  coalitions: { label: 'Groups and their values', detail: 'Each row is a group that could form.', options: {} },
  pairs: {
    label: 'Pairs or wishes',
    detail: 'A group is worth the sum of its pairs. A wish that is met counts 1.',
    options: { pairs: true },
  },
  network: {
    label: 'The links of a network',
    detail: 'Find its communities: many links inside, and few between.',
    options: { modularity: true },
  },
  vote: {
    label: 'Voters and their weights',
    detail: 'Find how much power each voter has.',
    options: { quota: 'majority' },
  },
} satisfies Record<string, Choice>;

export type Content = keyof typeof CONTENTS;
export const ALL_CONTENTS = Object.keys(CONTENTS) as Content[];

export function contentChoice(content: Content, chosen?: Content): Choice {
  return { ...CONTENTS[content], drops: CONTENT, isChosen: content === chosen };
}

export function askContent(contents: readonly Content[], detail?: string, chosen?: Content): Question {
  return { text: 'What does the sheet hold?', detail, choices: contents.map((each) => contentChoice(each, chosen)) };
}

export function askSense(detail?: string, chosen?: Sense, senses: readonly Sense[] = ['profit', 'cost']): Question {
  const labels = { profit: 'Profits: more is better', cost: 'Costs: less is better' };
  const choices = senses.map((sense) => ({
    label: labels[sense],
    options: { cost: sense === 'cost', profit: sense === 'profit' },
    isChosen: sense === chosen,
  }));
  return { text: 'Are the numbers profits or costs?', detail, choices };
}

export interface AskedColumn {
  index: number;
  /** A few of its cells. */
  filled?: readonly Cell[];
}

const COLUMN_TEXTS = {
  valueColumn: 'Which column holds the numbers?',
  coalitionColumn: 'Which column holds the names?',
  maskColumn: 'Which column holds the numbers whose bits are the members?',
};
export type ColumnOption = keyof typeof COLUMN_TEXTS;

/** How an option names the column: by its heading, unless that is blank or not its own. */
export function columnName(headings: readonly string[], index: number): string {
  const heading = headings[index] ?? '';
  return heading !== '' && headings.indexOf(heading) === headings.lastIndexOf(heading) ? heading : String(index + 1);
}

export function askColumn(
  option: ColumnOption,
  headings: readonly string[],
  columns: readonly AskedColumn[],
  chosen?: number,
): Question {
  const choices = columns.slice(0, MOST_CHOICES).map(({ index, filled = [] }) => {
    const name = columnName(headings, index);
    const samples = filled.slice(0, 3).map((cell) => textOf(cell).slice(0, 40));
    return {
      label: name === headings[index] ? name : `Column ${name}`,
      detail: samples.length > 0 ? samples.join(' · ') : undefined,
      options: { [option]: name },
      drops: option === 'valueColumn' ? undefined : KEYS,
      isChosen: index === chosen,
    };
  });
  return { text: COLUMN_TEXTS[option], choices };
}

export function maskChoice(column: string): Choice {
  return {
    label: `Each number in column ${column} stands for a group`,
    detail: 'Its bits are the members: 5 is the first with the third.',
    options: { maskColumn: column },
    drops: KEYS,
  };
}

export function numberedChoice(column: string): Choice {
  return { label: `The numbers in column ${column} are names`, options: { coalitionColumn: column }, drops: KEYS };
}

export function agentColumnsChoice(columns: string[], label = 'Each member has a column of 0 and 1'): Choice {
  return { label, detail: `Columns ${columns.join(', ')}`, options: { agentColumns: columns }, drops: KEYS };
}

export function askKeys(choices: Choice[], detail?: string): Question {
  return { text: 'How does the sheet say who is in each group?', detail, choices };
}

export function askBits(example: string, ...others: Choice[]): Question {
  const choices = (['left', 'right'] as const).map((side) => ({
    label: `A digit for each member, with the first on the ${side}`,
    options: { bits: side },
  }));
  return askKeys([...choices, ...others], `Groups are written like ${example}.`);
}

export function askSheet(names: readonly string[], chosen?: string): Question {
  const choices = names.map((sheet) => ({
    ...{ label: sheet, options: { sheet } },
    ...{ drops: CONTENT, isChosen: sheet === chosen },
  }));
  return { text: 'Which sheet of the workbook?', choices };
}

export function askMissing(rules: readonly MissingRule[], detail?: string, chosen?: MissingRule): Question {
  const labels = { forbidden: 'They cannot form', zero: 'They can form, and count as 0' };
  const choices = rules.map((missing) => ({
    label: labels[missing],
    options: { missing },
    isChosen: missing === chosen,
  }));
  return { text: 'What about the groups that have no value in the sheet?', detail, choices };
}

export function withChoices(question: Question, ...more: Choice[]): Question {
  return { ...question, choices: [...question.choices, ...more] };
}

export function askDuplicates(detail: string): Question {
  return {
    text: 'Which of two values counts?',
    detail,
    choices: [{ label: 'The better one, here and wherever else that happens', options: { duplicates: 'best' } }],
  };
}

export function askGame(heading: string, texts: readonly string[]): Question {
  return {
    text: 'Which rows should be used?',
    detail: `The column “${heading}” seems to tell several cases apart.`,
    choices: texts
      .slice(0, MOST_CHOICES)
      .map((text) => ({ label: `Only where ${heading} is ${text}`, options: { where: `${heading}=${text}` } })),
  };
}

export function askOrder(examples: Partial<Record<Order, string>> = {}, chosen?: Order): Question {
  const labels = { lexicographic: 'By size: 1, 2, 3, then 1+2', binary: 'In binary order: 1, 2, 1+2, then 3' };
  const choices = (['lexicographic', 'binary'] as const).map((order) => ({
    ...{ label: labels[order], detail: examples[order] },
    ...{ options: { order }, isChosen: order === chosen },
  }));
  return { text: 'In which order are the groups listed?', choices };
}

export function askDecimal(text: string, point: number, comma: number): Question {
  return {
    text: 'How are the numbers written?',
    detail: `“${text}” could mean two things.`,
    choices: [
      { label: `With a decimal point: it is ${point}`, options: { decimal: 'point' } },
      { label: `With a decimal comma: it is ${comma}`, options: { decimal: 'comma' } },
    ],
  };
}

export function askBaseline(detail: string): Question {
  return {
    text: 'Is that a baseline?',
    detail: `${detail} If the row is a total or a heading, remove it from the sheet instead.`,
    choices: [{ label: 'Yes, take it off every value', options: { baseline: 'subtract' } }],
  };
}

export function askSumSubsets(isSummed: boolean): Question {
  return {
    text: 'Does a group also earn the counts of its parts?',
    choices: [
      { label: 'No, only its own row', options: { sumSubsets: false }, isChosen: !isSummed },
      { label: 'Yes, add them up', options: { sumSubsets: true }, isChosen: isSummed },
    ],
  };
}

export function askName(detail: string, agents: readonly string[], ...others: Choice[]): Question {
  return {
    text: 'Is this name right?',
    detail: `${detail} If it is a slip, correct the sheet and give it again.`,
    choices: [...others, { label: 'Yes, take every name as it is written', options: { agents } }],
  };
}

export function separatorChoice(memberSeparator: string): Choice {
  const mark = memberSeparator === ' ' ? 'a space' : `“${memberSeparator.trim()}”`;
  return { label: `No, ${mark} stands between the members`, options: { memberSeparator } };
}

const ENCODINGS = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1257': 'Baltic',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  macintosh: 'Western European, from an old Mac',
  shift_jis: 'Japanese',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
};

/** Shows the first line with an unusual letter as each encoding would read it. */
export function askEncoding(bytes: Buffer, chosen?: string): Question {
  const odd = bytes.findIndex((byte) => byte >= 0x80);
  const line = bytes.subarray(Math.max(bytes.lastIndexOf('\n', odd) + 1, odd - 20), odd + 20);
  const choices = Object.entries(ENCODINGS).flatMap(([encoding, label]) => {
    try {
      const [detail] = new TextDecoder(encoding).decode(line, { stream: true }).split(/[\r\n]/);
      return { label, detail, options: { encoding }, isChosen: encoding === chosen };
    } catch {
      // Node may be built without it.
      return [];
    }
  });
  return { text: 'In which alphabet was the file saved?', choices };
}

export function askOne(text: string, detail: string, label: string, options: Answer): Question {
  return { text, detail, choices: [{ label, options }] };
}
