import type { PairGame } from '@ddpstar/game/pair-game';
import { describeRules } from '@ddpstar/game/rule-text';
import { printable } from '@ddpstar/game/text';
import type { AnyResult, Result } from '@ddpstar/protocol/result';
import { type Alternative, alternativesOf, describeRanking } from './alternatives.ts';
import { countOf, formatCount } from './amounts.ts';
import { alignColumns, type Alignment } from './columns.ts';
import {
  describeGains,
  extremeShares,
  largestSidePayments,
  leadingCoalitions,
  needsOverview,
  sizeClasses,
} from './overview.ts';
import { describeAllTogether, describeWishes, gotNone, type WishOutcome, wishOutcomes } from './pairs.ts';
import {
  type CoalitionShare,
  coalitionShares,
  hasPayoffs,
  memberShares,
  type ResultWithPayoffs,
  rulesInForce,
  totalPayoff,
  totalShare,
} from './shares.ts';
import { remedies, remediesHeading } from './remedies.ts';
import {
  capitalised,
  comparisonColumns,
  describeBound,
  describeChoice,
  describeGrandCoalition,
  describeNoSidePayments,
  describePayoffRule,
  describeStructure,
  firstNames,
  formatFor,
  stabilitySentences,
  WORDS,
} from './wording.ts';

const FEW = { coalitions: 5, agentsAtEachEnd: 3, sidePayments: 3, letters: 40, alternatives: 20, lettersOfChange: 80 };

/** The result for a terminal. It ends with a newline. */
export function formatSummary(
  result: AnyResult,
  { readAs, pairs }: { readAs?: string; pairs?: PairGame } = {},
): string {
  const { maxSize } = result.options;
  const game = `${capitalised(result.sense)} game of ${countOf(result.agents.length, 'agent')}`;
  const rules = rulesInForce(result);
  const limit = maxSize === null || rules.length > 0 ? '' : `, at most ${maxSize} to a coalition`;
  const paragraphs = [
    [
      `${game}${limit}${readAs ? `, read as ${readAs}` : ''}.`,
      ...(rules.length > 0 ? [`Rules: ${describeRules(rules, result.agents)}.`] : []),
    ],
    [...(result.optimal ? [] : [`NOT PROVEN OPTIMAL. ${describeBound(result)}`]), describeStructure(result)],
    oneOrNone(describeAllTogether(result, pairs)),
    ...(needsOverview(result)
      ? overview(result)
      : [hasPayoffs(result) ? payoffTable(result) : coalitionTable(result, coalitionShares(result))]),
    pairs?.wishes ? wishLines(result, wishOutcomes(result, pairs.wishes)) : [],
    result.optimal && hasPayoffs(result) ? sidePayments(result) : [],
    [
      ...(hasPayoffs(result) ? [describePayoffRule(result)] : []),
      ...oneOrNone(describeChoice(result)),
      ...describeGrandCoalition(result),
      ...stabilitySentences(result),
    ],
    remedyLines(remedies(result)),
    ranking(result),
    needsOverview(result)
      ? ['The whole plan is in --csv FILE (a row for each agent), --report FILE.html and --json.']
      : [],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `${printable(line)}\n`).join(''))
    .join('\n');
}

function oneOrNone(sentence: string | undefined): string[] {
  return sentence === undefined ? [] : [sentence];
}

function remedyLines(choices: readonly string[]): string[] {
  return choices.length === 0 ? [] : [`${remediesHeading(choices)}:`, ...choices.map((choice) => `  - ${choice}`)];
}

function wishLines(result: AnyResult, outcomes: readonly WishOutcome[]): string[] {
  if (needsOverview(result)) return [describeWishes(outcomes)];
  const some = (agents: string[]): string => {
    const { names, rest } = firstNames(agents, FEW.letters);
    return names.join(', ') + rest;
  };
  const rows = outcomes.map((outcome, at) => [
    outcome.coalition === outcomes[at - 1]?.coalition ? '' : String(outcome.coalition),
    outcome.agent,
    gotNone(outcome) ? '(none)' : some(outcome.met),
    some(outcome.unmet),
  ]);
  return [...table(['Coalition', 'Agent', 'Wishes met', 'Not met'], rows), describeWishes(outcomes)];
}

function overview(result: AnyResult): string[][] {
  const { heading, rows } = leadingCoalitions(result, FEW.coalitions);
  return [
    sizeTable(result),
    [`${heading}:`, ...coalitionTable(result, rows, FEW.letters)],
    hasPayoffs(result) ? extremesTable(result) : [],
  ];
}

/** Amounts and counts stand on the right, and all else on the left. */
function table(header: string[], rows: string[][]): string[] {
  const alignments = header.map((name, column): Alignment =>
    column === 0 || ['Agent', 'Members', 'In place of', 'Forms', 'Wishes met', 'Not met'].includes(name)
      ? 'left'
      : 'right',
  );
  return alignColumns(
    [header, ...rows].map((row) => row.map(printable)),
    alignments,
  );
}

function payoffTable(result: ResultWithPayoffs): string[] {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const { header, cells } = comparisonColumns(result, words.gets);
  const rows = memberShares(result).flatMap((shares, index) =>
    shares.map((share, position) => {
      const coalition = position === 0 ? [String(index + 1), format(result.structure[index].value)] : ['', ''];
      return [...coalition, share.agent, ...cells(share)];
    }),
  );
  const total = ['Total', format(result.value), '', ...cells(totalPayoff(result))];
  return table(['Coalition', capitalised(words.earns), 'Agent', ...header], [...rows, total]);
}

function coalitionTable(result: AnyResult, coalitions: readonly CoalitionShare[], letters = Infinity): string[] {
  const { header, cells } = comparisonColumns(result, WORDS[result.sense].earns);
  const rows = coalitions.map((share) => {
    const { names, rest } = firstNames(share.members, letters);
    return [String(share.coalition), ...cells(share), names.join(', ') + rest];
  });
  return table(['Coalition', ...header, 'Members'], rows);
}

function sizeTable(result: AnyResult): string[] {
  const { header, cells } = comparisonColumns(result, WORDS[result.sense].earns);
  const total = {
    ...totalShare(result),
    sizes: 'Total',
    coalitions: result.structure.length,
    agents: result.agents.length,
  };
  const rows = [...sizeClasses(result), total].map((row) => [
    row.sizes,
    formatCount(row.coalitions),
    formatCount(row.agents),
    ...cells(row),
  ]);
  return table(['Size', 'Coalitions', 'Agents', ...header], rows);
}

function extremesTable(result: ResultWithPayoffs): string[] {
  const { header, cells } = comparisonColumns(result, WORDS[result.sense].gets);
  const { heading, rows } = extremeShares(result, FEW.agentsAtEachEnd);
  const [most, least] = rows.map((end) => end.map((share) => [share.agent, String(share.coalition), ...cells(share)]));
  const gap = ['...', '', ...header.map(() => '')];
  const gains = describeGains(result);
  return [
    `${heading}:`,
    ...table(['Agent', 'Coalition', ...header], [...most, gap, ...least]),
    ...(gains ? [gains] : []),
  ];
}

function sidePayments(result: Result): string[] {
  const ruledOut = describeNoSidePayments(result);
  if (ruledOut) return [ruledOut];
  if (result.sidePayments.length === 0) return [];
  const format = formatFor(result);
  const { heading, rows } = needsOverview(result)
    ? largestSidePayments(result, FEW.sidePayments)
    : { heading: 'Side payments, included above', rows: result.sidePayments };
  return [
    `${heading}:`,
    ...rows.map(({ from, to, amount }) => `  coalition ${from + 1} pays ${format(amount)} to coalition ${to + 1}`),
  ];
}

function ranking(result: AnyResult): string[] {
  const sentence = describeRanking(result);
  const alternatives = alternativesOf(result);
  if (sentence === undefined || alternatives.length === 0) return oneOrNone(sentence);
  const format = formatFor(result);
  const some = (items: string[], letters: number, separator: string): string => {
    const { names, rest } = firstNames(items, letters);
    return names.join(separator) + rest;
  };
  const row = ({ rank, value, loss, formed, replaced }: Alternative): string[] => {
    const groups = formed.map(({ members }) => `{${some(members, FEW.lettersOfChange, ', ')}}`);
    const numbers = some(replaced.map(String), FEW.letters / 3, ', ');
    return [String(rank), format(value), format(loss), numbers, some(groups, FEW.lettersOfChange, ' ')];
  };
  const header = ['Rank', capitalised(WORDS[result.sense].earns), 'Loses', 'In place of', 'Forms'];
  const more = alternatives.length - FEW.alternatives;
  return [
    'Alternatives, by the coalitions in which they differ from the best:',
    ...table(header, alternatives.slice(0, FEW.alternatives).map(row)),
    ...(more > 0 ? [`--csv FILE and --json have ${formatCount(more)} more.`] : []),
    sentence,
  ];
}
