import { checkVoterCount, isWeight, totalWeight, type Voters } from '@ddpstar/game/vote';
import { filledCount, type Row, textOf } from '../cells/cells.ts';
import { NumberReader } from '../cells/numbers.ts';
import { type Input, quote } from '../input.ts';
import { looseName } from '../layout/name-order.ts';
import type { TableTraits } from '../layout/row-reader.ts';
import { checkName, isBlank, nameIn } from '../pairs/pair-cells.ts';
import { askContent } from '../questions.ts';
import { findVoterColumns, isAmount, labelOf, type VoterColumns, withoutPercent } from './voter-columns.ts';

const TOTAL =
  /^\W*((grand |sub-?)?(totals?|totale|totaal|totalt)|sum|summe|summa|suma|soma|som|gesamt|insgesamt|gesamtergebnis|overall|all|razem|celkem|yhteensa|osszesen|i alt|toplam|итого|всего|合计|合計|σ|∑)( (of )?(all )?(seats|votes|weights?|shares|parties|voters|members|general))?( ?\(.*\))?[\s:.*]*$/u;
const QUOTA = /^(quota|threshold|(seats )?(needed )?(for )?(a )?majority)\W*$/;
const DASH = /^[-–—]$/;
const FOOTNOTE = /^(\*|(sources?|notes?|quelle)\b|(exported|generated|printed|updated|as of) )/;

interface Voter {
  name: string;
  weight: number;
  line: number;
}

/** The voters in the rows of any table. */
export function votersIn(input: Input, rows: readonly Row[], traits: TableTraits): Voters {
  const columns = findVoterColumns(input, traits.delimiter === ' ' ? withWholeNames(rows) : rows);
  const { header, weight, name } = columns;
  const listed = readVoters(input, columns, traits);
  const voters = name === undefined ? listed : withoutTotals(input, listed);
  checkVoterCount(voters.length, input.name);
  if (!header && name !== undefined && traits.format !== 'JSON') refuseYear(input, voters);
  if (name !== undefined && input.options.agents) throw input.error('it names its voters itself, so drop --agents');
  const names = name === undefined ? '' : `voters in column ${labelOf(header, name)} and `;
  return {
    agents: name === undefined ? input.agentsByPosition(voters.length) : namesOf(input, voters),
    weights: voters.map((voter) => voter.weight),
    readAs: input.readAs(`${traits.format}, ${names}weights in column ${labelOf(header, weight)}`),
  };
}

/** In typed lines such as `Amber Union: 38`, all before the one number is the name. */
function withWholeNames(rows: readonly Row[]): readonly Row[] {
  const body = rows.filter(({ cells }) => cells.some(isAmount));
  const isTyped =
    body.every(({ cells }) => cells.length > 1 && cells.findIndex(isAmount) === cells.length - 1) &&
    body.some(({ cells }) => cells.length !== body[0].cells.length || /[:=]$/.test(textOf(cells.at(-2))));
  if (!isTyped) return rows;
  return rows.map(({ cells, line }) => {
    const words = cells.slice(0, -1).map(textOf);
    return { cells: words.length > 0 ? [words.join(' ').replace(/ ?[:=]$/, ''), ...cells.slice(-1)] : cells, line };
  });
}

/** The first row of `Club,2024` may well be a header. */
function refuseYear(input: Input, [{ name, weight, line }, ...others]: readonly Voter[]): void {
  if (others.length < 2 || !/^(19|20)\d\d$/.test(String(weight))) return;
  if (weight <= totalWeight(others.map((voter) => voter.weight))) return;
  throw input.error(
    `${quote(name)} and ${weight} could be headings or a voter; start the table with the header name,weight`,
    line,
  );
}

function readVoters(input: Input, columns: VoterColumns, { delimiter }: TableTraits): Voter[] {
  const { header, body } = columns;
  const numbers = new NumberReader(input);
  const texts = body.map(({ cells }) => cells[columns.weight]).filter((cell) => typeof cell === 'string');
  numbers.learnFrom(texts.map(withoutPercent), delimiter === ';');
  const width = (header ?? body[0]).cells.length;
  return body.flatMap(({ cells, line }) => {
    const name = nameIn(cells[columns.name ?? -1]) || textOf(cells[columns.name ?? -1] ?? '');
    const cell = cells[columns.weight] ?? '';
    const label = looseName(textOf(cells.find((each) => each !== '')));
    if (!isAmount(cell) && (FOOTNOTE.test(label) || (filledCount(cells) === 1 && TOTAL.test(label)))) return [];
    if (delimiter !== undefined && filledCount(cells.slice(width)) > 0)
      throw input.error(
        `the row has more than ${width} cells; put quotes round a name or number that holds ${quote(delimiter)}`,
        line,
      );
    if (DASH.test(textOf(cell))) {
      if (columns.name !== undefined && isBlank(cells[columns.name])) return [];
      input.notes.add('a dash taken as 0');
      return { name, weight: 0, line };
    }
    const weight = typeof cell === 'string' ? numbers.read(withoutPercent(cell), line) : cell;
    if (isWeight(weight)) return { name, weight: weight + 0, line };
    const whose = name === '' ? 'the weight' : `the weight of ${quote(name)}`;
    if (cell === '') throw input.error(`${whose} is missing; give it, or 0, or remove the row`, line);
    throw input.error(`${whose} is ${quote(textOf(cell))}, and must be a number from 0 to 2^53`, line);
  });
}

/** A total is checked, since one that does not add up means that a voter is missing, or is a voter of that name. */
function withoutTotals(input: Input, listed: readonly Voter[]): Voter[] {
  const isTotal = ({ name }: Voter): boolean => name === '' || TOTAL.test(looseName(name));
  const voters = listed.filter((voter) => !isTotal(voter));
  const sum = totalWeight(voters.map(({ weight }) => weight));
  // Each decimal may have been rounded.
  const decimals = Math.max(0, ...voters.map(({ weight }) => String(weight).split('.')[1]?.length ?? 0));
  const room = decimals === 0 ? 0 : (voters.length / 2) * 10 ** -decimals + 1e-12 * sum;
  let section = 0;
  for (const voter of listed) {
    const { name, weight, line } = voter;
    if (QUOTA.test(looseName(name)))
      throw input.error(`${quote(name)} looks like the quota, not a voter; remove the row, or rename the voter`, line);
    if (!isTotal(voter)) {
      section += weight;
      continue;
    }
    if (![sum, section].some((expected) => Math.abs(weight - expected) <= room)) {
      if (name === '') throw input.error('this weight has no name, and is not the total of the others', line);
      const fault = `${quote(name)} is ${weight}, but the voters add up to ${Number(sum.toPrecision(12))}`;
      throw input.error(`${fault}; add those that are missing, remove the row, or rename it if it is a voter`, line);
    }
    input.notes.add(`without the total in ${input.position(line)}`);
    section = 0;
  }
  const last = voters.at(-1);
  if (last && last === listed.at(-1) && voters.length > 2 && 2 * last.weight === sum)
    input.notes.add(`${quote(last.name)} taken as a voter, though it equals the total of the others`);
  return voters;
}

function namesOf(input: Input, voters: readonly Voter[]): string[] {
  const lines = new Map<string, number>();
  for (const { name, line } of voters) {
    const earlier = lines.get(checkName(input, name, line));
    if (earlier !== undefined)
      throw input.error(`${quote(name)} is already in ${input.position(earlier)}; give each voter one row`, line);
    lines.set(name, line);
  }
  for (const [name, line] of lines) {
    const members = name.replace(/^\{|\}$/g, '').split(/ ?[+,/&] ?/);
    if (members.length > 1 && members.every((member) => lines.has(member) || lines.has(`{${member}}`)))
      throw input.error(
        `${quote(name)} is a group of other voters, and --quota reads one row for each voter; remove the row, or rename it`,
        line,
        askContent(['coalitions'], `“${name}” is a group of others in the sheet, so these are not voters.`),
      );
  }
  return [...lines.keys()];
}
