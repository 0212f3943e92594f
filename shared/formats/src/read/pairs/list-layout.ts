import type { Question } from '@ddpstar/game/question';
import { type Cell, type Row, textOf } from '../cells/cells.ts';
import { type Input, joinSome, quote } from '../input.ts';
import { findColumn, roleOf } from '../layout/headings.ts';
import { looseName } from '../layout/name-order.ts';
import { askColumn, askOne } from '../questions.ts';
import { isNumbering, isWeight, nameIn } from './pair-cells.ts';
import type { PairColumns } from './pair-list.ts';
import {
  columnOf,
  END_HEADING,
  filledIn,
  headingsOf,
  isAvoidHeading,
  isListHeading,
  isWord,
  mostly,
  WEIGHT_HEADING,
  widthOf,
  WISH_HEADING,
} from './sample.ts';
import { agentIn, namesListedIn, type WishColumns } from './wish-list.ts';

export type ListLayout = { kind: 'pairs'; columns: PairColumns } | { kind: 'wishes'; columns: WishColumns };

interface Column {
  index: number;
  /** Without case and accents. Empty if there is no header. */
  heading: string;
  cells: Cell[];
  /** Set where the names go on in another column. */
  surname?: number;
}

interface Wishes {
  agent: Column;
  wished: Column[];
}

/** The best has the lowest number, so this is no weight. */
const RANK_HEADING = /^(rank(ing)?|rang|order|position)$/;
/** The agents of a list of wishes stand within this many columns, unless the headings tell. */
const LEADING_COLUMNS = 5;

/** `isUnique` tells whether a name stands in only one of the rows. */
export function findList(
  input: Input,
  rows: readonly Row[],
  isUnique: (cell: Cell) => boolean,
): ListLayout & { header?: Row; body: Row[] } {
  const header = input.startsWithHeader || isHeader(rows, isUnique) ? rows[0] : undefined;
  const body = rows.slice(header ? 1 : 0);
  if (body.length === 0) throw input.error('there is nothing under the header', header?.line);
  const headings = headingsOf(header);
  const all = Array.from({ length: Math.max(...rows.map(widthOf)) }, (_, index) => ({
    index,
    heading: headings[index] ?? '',
    cells: columnOf(body, index),
  }));
  const isIndex = ({ index, heading, cells }: Column): boolean =>
    index === 0 &&
    header !== undefined &&
    all.length > 2 &&
    /^(|index|unnamed: 0)$/.test(heading) &&
    cells.every(isWeight);
  // Beside a coalition a count is its size, but beside a pair it is how often the two met.
  const isRemark = ({ heading }: Column): boolean =>
    roleOf(heading) === 'remark' &&
    (heading !== 'count' || all.length !== 3 || headings.some((other) => WISH_HEADING.test(other)));
  const columns = all.filter((column) => column.cells.length > 0 && !isIndex(column) && !isRemark(column));
  const weight = findWeight(input, header, columns);
  const unused = all.find((column) => column !== weight && WEIGHT_HEADING.test(column.heading));
  if (unused && !weight) {
    const fault = unused.cells.length === 0 ? 'is empty' : 'needs two columns of agents beside it';
    throw input.error(`the column ${quote(unused.heading)} ${fault}`, header?.line);
  }
  const unweighted = columns.filter((column) => column !== weight);
  const headedEnds = unweighted.filter(({ heading }) => END_HEADING.test(heading));
  const ends = headedEnds.length === 2 ? headedEnds : unweighted;

  const isNetwork =
    input.options.valueColumn !== undefined ||
    (input.options.modularity && ends.length <= 2 && !listsNeighbours(ends)) ||
    (ends === headedEnds && unweighted.length > 2);
  const wishes = isNetwork ? undefined : findWishes(columns, weight, body);
  const avoided = weight || input.options.cost ? [] : ends.filter(({ heading }) => isAvoidHeading(heading));
  const wished = wishes?.wished.filter((column) => !avoided.includes(column)) ?? [];
  if (avoided.length > 0 && wished.length === 0) {
    const fault = `the column ${quote(textOf(header?.cells[avoided[0].index]))} names those who should not be together`;
    throw input.error(
      `${fault}; use --apart or --rules for them, or add --cost to part as many as can be`,
      header?.line,
      askOne('Should these be kept apart?', `It seems that ${fault}.`, 'Yes, part as many of them as can be', {
        cost: true,
        profit: false,
      }),
    );
  }
  if (wishes) {
    const { agent } = wishes;
    for (const { index } of avoided)
      input.notes.add(
        `the column ${quote(textOf(header?.cells[index]))} is not used: to follow it, use --apart (or --rules)`,
      );
    const isOther = (column: Column): boolean =>
      column.index !== agent.index &&
      !wished.includes(column) &&
      (column.heading === ''
        ? column.index < agent.index || 2 * column.cells.length > body.length
        : !WISH_HEADING.test(column.heading) || avoided.includes(column));
    const others = new Set(all.filter(isOther).map(({ index }) => index));
    const repeats = wished.length === 1 && wished[0].cells.every((cell) => namesListedIn(cell).length === 1);
    return { header, body, kind: 'wishes', columns: { agent: agent.index, surname: agent.surname, others, repeats } };
  }
  if (!header && !isNetwork && !input.options.modularity && mayBeNumberedWishes(body)) {
    throw input.error(
      'these rows could be pairs with a weight, or two wishes of each agent; add a header: source,target,weight or agent,wish 1,wish 2',
    );
  }

  // Both agents may be in one cell.
  const [first, second = weight && first] = header && ends.length > 2 ? endsAmong(ends, weight) : ends;
  const isWide = !weight && ends.length > 2 && mostly(body, (row) => filledIn(row).length > 2);
  const isAmount = (cell: Cell): boolean => /^-\d|^\d+\.\d+$/.test(nameIn(cell));
  if (!first || !second || (!header && (isWide || [first, second].some(({ cells }) => cells.some(isAmount))))) {
    const layouts = 'a matrix, nor rows of two agents and a weight, nor rows of an agent and its wishes';
    throw input.error(`it is neither ${layouts}`, body[0].line);
  }
  const usual = all.filter(({ cells }) => 2 * cells.length > body.length);
  const width = header
    ? widthOf(header)
    : Math.max(...[second, weight ?? second, ...usual].map(({ index }) => index)) + 1;
  return {
    header,
    body,
    kind: 'pairs',
    columns: { first: first.index, second: second.index, weight: weight?.index, width },
  };
}

/** The first two columns that share a name, past one that numbers the rows. With weights, two need share none. */
function endsAmong(all: readonly Column[], weight: Column | undefined): (Column | undefined)[] {
  const columns = all.slice(Number(roleOf(all[0].heading) === 'index' && isNumbering(all[0].cells.map(nameIn))));
  for (const [at, first] of columns.entries()) {
    const second = columns.slice(at + 1).find((column) => shareAmong(column, first) > 0);
    if (second) return [first, second];
  }
  return weight ? columns : [];
}

/** Whether a cell of the second column holds several of those in the first. */
function listsNeighbours(ends: readonly Column[]): boolean {
  const agents = new Set(ends.at(0)?.cells.map(nameIn));
  const isSeveral = (text: string): boolean =>
    !agents.has(text) && text.split(/[,; ]+/).every((name) => agents.has(name));
  return ends.at(1)?.cells.map(nameIn).some(isSeveral) ?? false;
}

/** Each number of the first column has one row, with two others of them. */
function mayBeNumberedWishes(rows: readonly Row[]): boolean {
  const named = rows.map((row) => filledIn(row).map(nameIn));
  const agents = new Set(named.map(([agent]) => agent));
  const isWishes = (names: string[]): boolean => new Set(names).size === 3 && names.every((name) => agents.has(name));
  return agents.size === rows.length && named.every(isWishes);
}

function isHeader([top, ...below]: readonly Row[], isUnique: (cell: Cell) => boolean): boolean {
  const cells = filledIn(top);
  const columnsBelow = top.cells.map((_, column) => columnOf(below, column));
  // pandas heads unnamed columns 0, 1, 2.
  if (cells.some(isWeight))
    return isNumbering(cells.map(nameIn)) && (top.cells[0] === '' || mostly(columnsBelow[0], isWord));
  if (headingsOf(top).filter(isListHeading).length > 1) return true;
  if (!cells.every(isUnique)) return false;
  if (headingsOf(top).some(isListHeading)) return true;
  if (top.cells.some((cell, column) => isWord(cell) && mostly(columnsBelow[column], isWeight))) return true;
  // Where all other rows share a name with another, one that shares none is not of them.
  const wide = below.filter((row) => filledIn(row).length > 1);
  return wide.length > 0 && wide.every((row) => !filledIn(row).flatMap(namesListedIn).every(isUnique));
}

function findWeight(input: Input, header: Row | undefined, columns: readonly Column[]): Column | undefined {
  const { valueColumn } = input.options;
  const numeric = columns.filter(({ cells }) => mostly(cells, isWeight));
  const ask = (some: readonly Column[], chosen?: Column): Question =>
    askColumn(
      'valueColumn',
      header?.cells.map(textOf) ?? [],
      some.map(({ index, cells }) => ({ index, filled: cells })),
      chosen?.index,
    );
  const offered = (chosen: Column | undefined): Column | undefined => {
    // The first two may be agents that are numbered.
    const others =
      columns.length - numeric.length >= 2 ? numeric : numeric.filter((column) => columns.indexOf(column) > 1);
    if (chosen && others.includes(chosen)) input.offer(() => ask(others, chosen));
    return chosen;
  };
  if (valueColumn !== undefined) {
    const headings = header?.cells.map(textOf) ?? Array<string>((columns.at(-1)?.index ?? 0) + 1).fill('');
    const found = findColumn(headings, valueColumn);
    const column = found.length === 1 && columns.find(({ index }) => index === found[0]);
    if (column) return offered(column);
    throw input.error(`--value-column: there is no filled column ${quote(valueColumn)}`, header?.line, ask(numeric));
  }
  if (columns.length === 2) {
    const holdsPairs =
      numeric[0] === columns[1] && mostly(columns[0].cells, (cell) => namesListedIn(cell).length === 2);
    return holdsPairs ? columns[1] : undefined;
  }
  const isHeaded = ({ heading, index }: Column): boolean =>
    WEIGHT_HEADING.test(heading) || (roleOf(heading) === 'value' && (heading !== 'v' || index > 1));
  const mayHoldWeights = (column: Column): boolean =>
    !WISH_HEADING.test(column.heading) &&
    !END_HEADING.test(column.heading) &&
    !RANK_HEADING.test(column.heading) &&
    (column.heading === '' || roleOf(column.heading) !== 'index') &&
    (columns.indexOf(column) > 1 || (header !== undefined && columns.length - numeric.length === 2));
  const candidates = columns.some(isHeaded) ? columns.filter(isHeaded) : numeric.filter(mayHoldWeights);
  if (candidates.length <= 1 || !header || columns.some(({ heading }) => WISH_HEADING.test(heading)))
    return offered(candidates[0]);
  // One name beside each agent is as likely a ring of pairs as a list of wishes.
  const wished = findWishes(columns, undefined, [])?.wished ?? [];
  if (wished.length > 1 || wished.at(0)?.cells.some((cell) => namesListedIn(cell).length > 1)) return undefined;
  const names = joinSome(
    candidates.map(({ index, heading }) => (heading ? quote(textOf(header.cells[index])) : String(index + 1))),
  );
  throw input.error(
    `the columns ${names} could each hold the weights; pick one with --value-column`,
    header.line,
    ask(candidates),
  );
}

/** By their headings, or else because later columns name those in an early one. */
function findWishes(columns: readonly Column[], weight: Column | undefined, body: readonly Row[]): Wishes | undefined {
  const headed = columns.filter(({ heading }) => WISH_HEADING.test(heading));
  const unheaded = columns.filter((column) => !headed.includes(column) && column !== weight);
  if (unheaded.length > 0 && headed.length > Number(weight !== undefined)) {
    const candidates = [...unheaded, ...fullNames(unheaded.slice(0, LEADING_COLUMNS), body)];
    const shares = candidates.map((agent) => shareAmong(headed[0], agent));
    return { agent: candidates[shares.indexOf(Math.max(...shares))], wished: headed };
  }
  const starts = [...columns.keys()].slice(0, weight ? 1 : LEADING_COLUMNS);
  return starts.map((start) => wishesOfFirst(columns.slice(start), weight)).find(Boolean);
}

/** Each two neighbouring columns as a first name and a surname, either way round. */
function fullNames(columns: readonly Column[], body: readonly Row[]): Column[] {
  const joined = (first: Column, { index: surname }: Column): Column => ({
    ...first,
    surname,
    cells: body.map(({ cells }) => agentIn(cells, { agent: first.index, surname })),
  });
  return columns.slice(1).flatMap((column, at) => [joined(columns[at], column), joined(column, columns[at])]);
}

/** The other columns must name those in the first, who each have one row. */
function wishesOfFirst([agent, ...rest]: readonly Column[], weight: Column | undefined): Wishes | undefined {
  const repeats = agent.cells.length - new Set(agent.cells).size;
  const wished = rest.filter((column) => shareAmong(column, agent) > 0.5);
  const isSingle = wished.length === 1 && !weight && repeats === 0;
  const isSeveral = wished.filter((column) => column !== weight).length > 1 && repeats <= 1 + agent.cells.length / 10;
  const isList = rest.some(({ cells }) => cells.some(Array.isArray));
  if (!isSingle && !isSeveral && !isList) return undefined;
  // A column that is seldom filled may hold nothing but mistyped names, which must not pass unseen.
  const mayHoldWishes = (column: Column): boolean =>
    isList || wished.includes(column) || shareAmong(column, agent) > 0 || column.cells.length < agent.cells.length / 2;
  return { agent, wished: rest.filter(mayHoldWishes) };
}

/** The share of a column's cells that name someone in another. */
function shareAmong({ cells }: Column, agents: Column): number {
  const roster = new Set(agents.cells.map((cell) => looseName(nameIn(cell))));
  const isIn = (name: string): boolean => roster.has(looseName(name));
  const isNaming = (cell: Cell): boolean =>
    isIn(nameIn(cell)) || namesListedIn(cell).some((name) => isIn(name) || name.split(' ').every(isIn));
  return cells.filter(isNaming).length / cells.length;
}
