import { gzipSync } from 'node:zlib';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { membersOf } from '@ddpstar/game/coalition';
import { pairValue } from '@ddpstar/game/pair-game';
import { gameFromPairs } from '../../from-pairs.ts';
import { readGame, type ReadOptions } from '../../read-game.ts';
import { workbookChunks } from '../../write/sheet.ts';
import { fileOf, read, refusal } from '../../testing/files.ts';

const TREES = ['Ash', 'Bay', 'Cob', 'Dew'];
const NUMBERED = ['1', '2', '3', '4'];
const FROM_ZERO = ['0', '1', '2', '3'];
/** The upper triangle, row by row. */
const WEIGHTS = [5, 4, -3, 2.5, 0, 7];
const MATRIX = [
  [0, 5, 4, -3],
  [5, 0, 2.5, 0],
  [4, 2.5, 0, 7],
  [-3, 0, 7, 0],
];
/** Lines are parted by ` / `. */
const text = (lines: string) => `${lines.replaceAll(' / ', '\n')}\n`;

async function pairsOf(content: string | Uint8Array, options: ReadOptions = { pairs: true }) {
  const game = await readGame(fileOf(typeof content === 'string' ? text(content) : content), options);
  if (game.kind !== 'pairwise') throw new Error(`it was read as a ${game.kind} game`);
  const { agents, weights } = game;
  const at = (row: number, column: number) => weights[row * agents.length + column];
  expect(
    agents.every((_, row) => at(row, row) === 0 && agents.every((_, other) => at(row, other) === at(other, row))),
  ).toBe(true);
  return {
    ...game,
    upper: agents.flatMap((_, row) => agents.slice(row + 1).map((_, later) => at(row, row + 1 + later))),
  };
}

function npyOf(rows: number[][], order = 'False') {
  const header = `{'descr': '<f8', 'fortran_order': ${order}, 'shape': (${rows.length}, ${rows[0].length}), }`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  const cells = order === 'False' ? rows.flat() : rows[0].flatMap((_, column) => rows.map((row) => row[column]));
  return Buffer.concat([start, Buffer.from(Float64Array.from(cells).buffer)]);
}

test.each([
  ['records with numbered keys', '[{"0":5,"1":6},{"0":6,"1":7}]', ['5', '6', '7'], [1, 0, 1]],
  ['records whose keys are also names', '[{"a":"a","b":"c"},{"a":"b","b":"c"}]', ['a', 'b', 'c'], [0, 1, 1]],
  ['counts', 'source,target,count / a,b,5 / b,c,2', ['a', 'b', 'c'], [5, 0, 2]],
])('reads pairs as %s', async (_, content, agents, upper) => {
  expect(await pairsOf(content)).toMatchObject({ agents, upper });
});

const WHOLE = ',Ash,Bay,Cob,Dew / Ash,,5,4,-3 / Bay,5,,2.5, / Cob,4,2.5,,7 / Dew,-3,,7,';
const ROWS = 'Ash,Bay,5 / Ash,Cob,4 / Dew,Ash,-3 / Bay,Cob,2.5 / Cob,Dew,7';
const NUMBERED_ROWS = [
  [1, 2, 5],
  [1, 3, 4],
  [1, 4, -3],
  [2, 3, 2.5],
  [3, 4, 7],
];
const LINKS = ROWS.split(' / ')
  .map((row) => row.split(','))
  .map(([source, target, weight]) => ({ weight: Number(weight), source, target }));
const json = JSON.stringify;

function sheetOf(lines: string) {
  const cellOf = (cell: string) =>
    Number(cell) ? `<c><v>${cell}</v></c>` : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  const rows = lines
    .split(' / ')
    .map((line) => `<row>${line.replace(/,+$/, '').split(',').map(cellOf).join('')}</row>`);
  const sheet = strToU8(`<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`);
  return zipSync({ ...unzipSync(Buffer.concat([...workbookChunks([])])), 'xl/worksheets/sheet1.xml': sheet });
}

describe('every layout gives the same weights', () => {
  test.each<[string, string | Uint8Array, string[]?]>([
    ['a whole matrix', WHOLE],
    ['gzipped', gzipSync(text(WHOLE))],
    ['under a title, in a margin', `Seating plan /  / ,${WHOLE.replaceAll(' / ', ' / ,')}`],
    ['under a title of two cells', `Exported,today / ${WHOLE}`],
    ['with semicolons and decimal commas', WHOLE.replaceAll(',', ';').replaceAll('.', ',')],
    [
      'with a corner and marks on the diagonal',
      'name,Ash,Bay,Cob,Dew / Ash,x,5,4,-3 / Bay,5,x,2.5,0 / Cob,4,2.5,x,7 / Dew,-3,0,7,x',
    ],
    ['with columns in another order', ',Dew,Ash,Bay,Cob / Ash,-3,,5,4 / Bay,,5,,2.5 / Cob,7,4,2.5, / Dew,,-3,,7'],
    [
      'with remarks, and names at the end',
      'Ash,Bay,Cob,Dew,name,note / ,5,4,-3,Ash,new / 5,,2.5,,Bay, / 4,2.5,,7,Cob, / -3,,7,,Dew,',
    ],
    ['under a row that groups its columns', `Details,,Values,, / name${WHOLE}`],
    [
      'with totals',
      ',Ash,Bay,Cob,Dew,Total / Ash,,5,4,-3,6 / Bay,5,,2.5,,7.5 / Cob,4,2.5,,7,13.5 / Dew,-3,,7,,4 / Total,6,7.5,13.5,4,31',
    ],
    ['with a row of totals', `${WHOLE} / Sum,6,7.5,13.5,4`],
    [
      'in Markdown',
      `|${WHOLE.replaceAll(',', '|').replaceAll(' / ', '| / |').replace(' / ', ' / |---|:---:|---|---|---| / ')}|`,
    ],
    ['with a colon in each name', WHOLE.replace(/[A-D]\w+/g, '4a: $&'), TREES.map((name) => `4a: ${name}`)],
    ['with two directions', ',Ash,Bay,Cob,Dew / Ash,,10,4, / Bay,0,,2, / Cob,,3,,7 / Dew,-3,,7,'],
    [
      'as R prints it',
      '    Ash Bay Cob Dew / Ash   0   5   4  -3 / Bay   5   0 2.5   0 / Cob   4 2.5   0   7 / Dew  -3   0   7   0',
    ],
    ['with names on top only', `Ash,Bay,Cob,Dew / ${MATRIX.join(' / ')}`],
    ['with names on the left only', MATRIX.map((row, at) => `${TREES[at]},${row}`).join(' / ')],
    ["with pandas' index", `,${TREES} / ${MATRIX.map((row, at) => `${at},${row}`).join(' / ')}`],
    ["with R's headings", `"","V1","V2","V3","V4" / ${MATRIX.map((row, at) => `"${TREES[at]}",${row}`).join(' / ')}`],
    ['with numbers for names', `,${FROM_ZERO} / ${MATRIX.map((row, at) => `${at},${row}`).join(' / ')}`, FROM_ZERO],
    ['with numbered columns', `${FROM_ZERO} / ${MATRIX.join(' / ')}`, FROM_ZERO],
    ['without names', MATRIX.join(' / '), NUMBERED],
    ['without names or a diagonal', ',5,4,-3 / 5,,2.5, / 4,2.5,,7 / -3,,7,', NUMBERED],
    [
      "from NumPy's savetxt",
      MATRIX.map((row) => row.map((weight) => weight.toExponential(18)).join(' ')).join(' / '),
      NUMBERED,
    ],
    ['an upper triangle', ',Ash,Bay,Cob,Dew / Ash,,5,4,-3 / Bay,,,2.5, / Cob,,,,7 / Dew,,,,'],
    ['without its empty row', ',Ash,Bay,Cob,Dew / Ash,,5,4,-3 / Bay,,,2.5, / Cob,,,,7'],
    ['without its empty row and column', ',Bay,Cob,Dew / Ash,5,4,-3 / Bay,,2.5, / Cob,,,7'],
    ['an upper triangle without names', ',5,4,-3 / ,,2.5, / ,,,7 / ,,,', NUMBERED],
    ['from the left', '5 4 -3 / 2.5 0 / 7', NUMBERED],
    ['from the left, with its diagonal', '0 5 4 -3 / 0 2.5 0 / 0 7 / 0', NUMBERED],
    ['a lower triangle', ',Ash,Bay,Cob,Dew / Ash / Bay,5 / Cob,4,2.5 / Dew,-3,0,7'],
    ['a lower triangle without its empty row and column', ',Ash,Bay,Cob / Bay,5,, / Cob,4,2.5, / Dew,-3,0,7'],
    ['a lower triangle without a header', 'Ash / Bay,5 / Cob,4,2.5 / Dew,-3,0,7'],
    ['a lower triangle without names', '5 / 4,2.5 / -3,0,7', NUMBERED],
    ['a lower triangle with blanks', ',,, / 5,,, / 4,2.5,, / -3,,7,', NUMBERED],
    ['a lower triangle with its diagonal', '1 / 5 1 / 4 2.5 1 / -3 0 7 1', NUMBERED],
    ["CP-Lib's format", '4 / 5 4 -3 / 2.5 0 / 7', NUMBERED],
    ['wrapped anywhere', '4 / 5 4 -3 2.5 / 0\t7', NUMBERED],
    ['on one line', '4 5 4 -3 2.5 0 7', NUMBERED],
    ['a count and a whole matrix', `4 / ${MATRIX.map((row) => row.join(' ')).join(' / ')}`, NUMBERED],
    ['rows of pairs', ROWS],
    ['under a header', `guest,other,score / ${ROWS}`],
    ['under a header in any language', `Gast,Nachbar,Punkte / ${ROWS}`],
    ['in both directions, and repeated', `${ROWS} / Bay,Ash,5 / Ash,Bay,5`],
    [
      'among other columns',
      `,weight,source,target,type / ${LINKS.map((link, at) => `${at},${Object.values(link)},Undirected`).join(' / ')}`,
    ],
    [
      'as NetworkX writes them',
      LINKS.map(({ source, target, weight }) => `${source} ${target} {'weight': ${weight}}`).join(' / '),
    ],
    [
      'of numbers, under comments',
      `% sym / # from to / ${NUMBERED_ROWS.map((row) => row.join('\t')).join(' / ')}`,
      NUMBERED,
    ],
    ['of numbers, under a header', `i,j,w / ${NUMBERED_ROWS.join(' / ')}`, NUMBERED],
    ['of numbers, under their count', `4 / ${NUMBERED_ROWS.map((row) => row.join(' ')).join(' / ')}`, NUMBERED],
    [
      'under the counts of agents and links',
      `4 ${NUMBERED_ROWS.length} / ${NUMBERED_ROWS.map((row) => row.join(' ')).join(' / ')}`,
      NUMBERED,
    ],
    ['with a colon before the weight', ROWS.replace(/(\w+),(\w+),/g, '$1 -- $2: ')],
    ['with a dash between the agents', ROWS.replace(/([a-z]),([A-D])/g, '$1 - $2')],
    [
      'in numbered rows',
      `no,guest,neighbour,score / ${LINKS.map((link, at) => [at + 1, link.source, link.target, link.weight]).join(' / ')}`,
    ],
    ['a sheet with a matrix', sheetOf(`Plan / ,${WHOLE.replaceAll(' / ', ' / ,')}`)],
    [
      'a sheet with names at the end',
      sheetOf(`${TREES} / ${MATRIX.map((row, at) => `${row},${TREES[at]}`).join(' / ')}`),
    ],
    ['a sheet with a bare triangle', sheetOf(',5,4,-3 / ,,2.5, / ,,,7'), NUMBERED],
    ['a sheet with rows', sheetOf(`guest,other,score / ${ROWS}`)],
    ['a JSON matrix', json(MATRIX), NUMBERED],
    ['beside its agents', json({ pairs: MATRIX, agents: TREES })],
    ['JSON rows', json(LINKS.map(({ source, target, weight }) => [source, target, weight]))],
    ['JSON Lines', LINKS.map((link) => json(link)).join(' / ')],
    ['nodes and links', json({ directed: false, nodes: TREES.map((id) => ({ id })), links: LINKS })],
    ['weights by name', json({ Ash: { Bay: 5, Cob: 4, Dew: -3 }, Bay: { Cob: { weight: 2.5 } }, Cob: { Dew: 7 } })],
    ["pandas' split", json({ columns: TREES, index: TREES, data: MATRIX })],
    [
      "pandas' columns",
      json(
        Object.fromEntries(
          (['source', 'target', 'weight'] as const).map((key) => [key, { ...LINKS.map((link) => link[key]) }]),
        ),
      ),
    ],
    ['a NumPy matrix', npyOf(MATRIX), NUMBERED],
    ['NumPy rows', npyOf(NUMBERED_ROWS), NUMBERED],
    ['NumPy rows, stored by column', npyOf(NUMBERED_ROWS, 'True'), NUMBERED],
  ])('%s', async (_, content, agents = TREES) => {
    expect(await pairsOf(content)).toMatchObject({ agents, upper: WEIGHTS, sense: 'profit', divisor: 1 });
  });

  test('the library', async () => {
    const game = await gameFromPairs({ pairs: [[], [5], [4, 2.5], Float64Array.of(-3, 0, 7)], agents: TREES });
    expect(game).toMatchObject({ agents: TREES, weights: Float64Array.from(MATRIX.flat()) });
  });
});

describe('every layout gives the same wishes', () => {
  const wishes = [[1, 2], [0], [3, 0], []];
  const rows = 'Ash,Bay,Cob / Bay,Ash, / Cob,Dew,Ash / Dew,,';
  test.each<[string, string, string[]?]>([
    ['under a header', `pupil,wish 1,wish 2 / ${rows}`],
    ['under a header in any language', `Kind,erster,zweiter / ${rows}`],
    ['without a header', rows],
    ['in rows of any length', 'Ash Bay Cob / Bay Ash / Cob Dew Ash / Dew'],
    ['in one cell', 'pupil,wishes / Ash,"Bay, Cob" / Bay,Ash / Cob,Dew; Ash / Dew,-'],
    ['in one cell, without its quotes', 'pupil,wishes / Ash,Bay,Cob / Bay,Ash / Cob,Dew,Ash / Dew'],
    ['one to a row', 'pupil,wish / Ash,Bay / Ash,Cob / Bay,Ash / Cob,Dew / Cob,Ash / Dew,'],
    ['typed carelessly', 'pupil,wish 1,wish 2,wish 3 / Ash,bay,COB,Ash / Bay,Ash,Ash, / Cob,,Dew,Ash / Dew,none,,'],
    [
      'from a form',
      'Timestamp,Name,First choice,Second choice,Class / 9:01,Ash,Bay,Cob,4a / 9:02,Bay,Ash,,4a / 9:03,Cob,Dew,Ash,4b / 9:05,Dew,,,4a',
    ],
    ['after a colon', 'Class 4a / Ash: Bay, Cob / Bay: Ash / Cob: Dew, Ash / Dew:'],
    ['with their ranks', 'pupil,friend,rank / Ash,Bay,1 / Ash,Cob,2 / Bay,Ash,1 / Cob,Dew,1 / Cob,Ash,2 / Dew,,'],
    ['after an arrow', 'Ash -> Bay; Cob / Bay -> Ash / Cob -> Dew; Ash / Dew'],
    ['in numbered rows', 'No,Name,Sex,1st,2nd / 1,Ash,f,Bay,Cob / 2,Bay,m,Ash, / 3,Cob,m,Dew,Ash / 4,Dew,f,,'],
    ...['pupil,1st,2nd,avoid', 'pupil,likes,likes too,dislikes', 'pupil,wish (not yourself),wish 2,wishes not'].map(
      (header): [string, string] => [
        header,
        `${header} / Ash,Bay,Cob,Dew / Bay,Ash,,Cob / Cob,Dew,Ash,Bay / Dew,,,Ash`,
      ],
    ),
    [
      'by first name and surname',
      'Surname,First name,Wish 1,Wish 2 / Hill,Ash,Bay Hill,Cob Lane / Hill,Bay,Ash Hill, / Lane,Cob,Ash Lane,Ash Hill / Lane,Ash,,',
      ['Ash Hill', 'Bay Hill', 'Cob Lane', 'Ash Lane'],
    ],
    ['by number', 'id,wish1,wish2 / 1,2,3.0 / 2,1, / 3,4,1.0 / 4,,', NUMBERED],
    ['in JSON', json({ Ash: ['Bay', 'Cob'], Bay: ['Ash'], Cob: ['Dew', 'Ash'], Dew: [] })],
    ['in JSON records', json(TREES.map((name, at) => ({ name, wishes: wishes[at].map((other) => TREES[other]) })))],
  ])('%s', async (_, content, agents = TREES) => {
    expect(await pairsOf(content)).toMatchObject({ agents, wishes, upper: [2, 2, 0, 0, 0, 1] });
  });
});

test.each([
  ',Ash,Bay,Cob,Dew / Ash,,x,X, / Bay,x,,, / Cob,,,,x / Dew,,,,',
  ',Ash,Bay,Cob,Dew / Ash,no,yes,yes,no / Bay,yes,no,no,no / Cob,yes,no,no,yes / Dew,no,no,yes,no',
  'id,source,target / 1,1,2 / 2,1,3 / 3,3,4',
  '4 4 / 1 2 / 1 3 / 3 4 / 2 1',
  '%%MatrixMarket matrix coordinate pattern general / 4 4 4 / 1 2 / 1 3 / 3 4 / 4 3',
  '4 3 / 1 2 / 1 3 / 2 1',
])('each link has the weight 1: %s', async (content) => {
  expect((await pairsOf(content)).upper).toEqual([1, 1, 0, 0, 0, 1]);
});

test('what is assumed or ignored is said', async () => {
  const readAs = async (content: string) => (await pairsOf(content)).readAs;
  expect(await readAs(WHOLE)).toBe('CSV, a matrix of pairs with names');
  expect(await readAs(WHOLE.replace('Ash,,', 'Ash,9,'))).toContain('the diagonal is ignored');
  expect(await readAs(WHOLE.replace('Ash,,5', 'Ash,,6'))).toContain('the mean of both directions for 1 pair');
  expect(await readAs(`${WHOLE} / Total,6,7.5,13.5,4`)).toContain('without the row "Total"');
  expect(await readAs('name,likes,avoid / A,B,C / B,A,C / C,A,B')).toContain(
    'without "avoid"; the column "avoid" is not used',
  );
  expect(await readAs(`from,to,distance / ${ROWS}`)).toContain('more counts as better, unless you add --cost');
  expect(await readAs('0,5,4,1 / 0,0,2,1 / 0,0,0,7 / 0,0,0,0')).toContain('the mean halves each weight');
});

test('options name and order the agents, and turn weights into costs', async () => {
  const agents = ['Dew', 'Cob', 'Bay', 'Ash', 'Elm'];
  for (const content of [WHOLE, ROWS, `${TREES} / ${MATRIX.join(' / ')}`]) {
    const upper = [7, 0, -3, 0, 2.5, 4, 0, 5, 0, 0];
    expect(await pairsOf(content, { pairs: true, agents, cost: true })).toMatchObject({ agents, upper, sense: 'cost' });
  }
  expect((await pairsOf(MATRIX.join(' / '), { pairs: true, agents: TREES })).agents).toEqual(TREES);
  expect((await pairsOf(`from,to,cost / ${ROWS}`)).sense).toBe('cost');
  expect((await pairsOf('A,B,1 / A,B,3', { pairs: true, duplicates: 'best' })).upper).toEqual([3]);
  expect((await pairsOf('from,to,km,hours / A,B,1,2', { pairs: true, valueColumn: 'hours' })).upper).toEqual([2]);
});

test.each([
  ['1 2 / 2 3 / 1 3 / 3 4 / 4 5', [1, 1, 1, 1, 1]],
  ['1: 2 3 / 2: 1 3 / 3: 1 2 4 / 4: 3 5 / 5: 4', [1, 1, 1, 1, 1]],
  ['1 2 / 2 1 / 2 3 / 1 3 / 3 4 / 4 5 / 5 5', [1, 1, 1, 1, 1]],
  ['source,target,weight / 1,2,3 / 2,3,1 / 1,3,2 / 3,4,1 / 4,5,6', [3, 1, 2, 1, 6]],
])('a coalition is worth its term of the modularity: %s', async (content, strengths) => {
  const links = [0b11, 0b110, 0b101, 0b1100, 0b11000];
  const total = strengths.reduce((sum, strength) => sum + strength);
  const endsIn = (mask: number, count: (ends: number) => number) =>
    links.reduce((sum, link, at) => sum + strengths[at] * count(membersOf(link & mask).length), 0);
  const game = await pairsOf(content, { modularity: true });
  expect([...game.weights, ...game.own, game.divisor].every(Number.isInteger)).toBe(true);
  const { values } = await read(text(content), { modularity: true });
  values.forEach((value, mask) => {
    expect(value).toBe(pairValue(game, membersOf(mask)));
    const term = endsIn(mask, (ends) => Number(ends === 2)) / total - (endsIn(mask, Number) / (2 * total)) ** 2;
    expect(value).toBeCloseTo(term, 14);
  });
});

test.each<[string, string, ReadOptions?]>([
  [
    'pupil,wish1,wish2 / Ash,Bay,Cob / Bay,Ash,Cobb / Cob,Ash,Willow',
    'line 3: "Bay" wishes for "Cobb", who is not in the list. Did you mean "Cob"?',
  ],
  [
    'pupil,wish1,wish2 / Ash,Bay,Cob / Bay,Ash,Cobb / Cob,Ash,Willow',
    'line 4: "Cob" wishes for "Willow", who is not in the list.',
  ],
  ['Ash,Bay,Cob / Bay,Ash,Cobb / Cob,Ash,Bay', 'line 2: "Bay" wishes for "Cobb"'],
  ['pupil,wish1,wish2 / Ash,Bay, / Bay,Ash, / Ash,Bay,Bay', 'line 4: "Ash" has a second row; the first is in line 2'],
  [WHOLE.replace('Cob,4', 'Cobb,4'), 'line 4: "Cobb" has a row and no column. Did you mean "Cob"?'],
  [WHOLE.replace('Dew,-3', 'Dow,-3'), 'line 5: "Dow" has a row and no column'],
  [WHOLE.split(' / ').slice(0, 4).join(' / '), '"Dew" has a column and no row'],
  [WHOLE.replace('Bay,5,', 'Bay,5'), 'line 3: the row has 3 of 4 weights'],
  [WHOLE.replace('2.5,,7', '2,5,,7'), 'line 4: the row has 5 weights, and there are 4 names'],
  ['{"a":[{},{},{}],"b":[{},{},{}]}', 'line 1: there is an object where a name is due'],
  [WHOLE.replace(',,7', ',,x'), 'line 4: the weight "x" is not a number'],
  [WHOLE.replace(',,7', ',,-inf'), 'use --apart'],
  [WHOLE.replace(',,7', ',,1e200'), 'past the limit of ±1e+100'],
  [MATRIX.slice(0, 3).join(' / '), 'as many rows as columns, and this has 3 and 4'],
  [`#REF!${MATRIX.join(' / ').slice(1)}`, 'line 1: the weight "#REF!" is not a number'],
  [',Ash,Bay,Cob / Ash,,5%,4% / Bay,5%,,2% / Cob,4%,2%,', 'line 2: the weight "5%" is not a number'],
  ['1,2,3 / 2,1,4 / 3,4,1 / 4,2,1', 'pairs with a weight, or two wishes of each agent'],
  ['Ash-Bay,5 / Ash-Cob,2 / Bay-Cob,1 / Cob-Dew,3', 'its 4 names have too few numbers beside them'],
  ['name,enemy / Ash,Bay / Bay,Cob / Cob,Ash', 'the column "enemy" names those who should not be together'],
  ['name,town,job / Ash,Ely,cook / Bay,Ely,smith / Cob,Rye,cook', 'it is neither a matrix'],
  ['*Vertices 2 / 1 "a" / 2 "b" / *Edges / 1 2', 'it is a Pajek file; save its links as rows'],
  ['graph / [ / node [ id 1 ] / ]', 'a GML file'],
  ['graph G { / a -- b; / }', 'a Graphviz file'],
  ['<?xml version="1.0"?> / <graphml> / </graphml>', 'a GraphML'],
  ['c tiny / p edge 2 1 / e 1 2', 'a DIMACS file'],
  ['1,2,5 / 1,3,4 / 2,3,1', 'could be a matrix or three pairs'],
  ['5 / 5 4 -3 1 / 2 0 1 / 7', 'it announces 5 agents, who have 10 pairs, and 8 weights follow'],
  [`${ROWS} / Ash,Bay,6`, 'line 6: Ash and Bay have the weight 6 here, and 5 in line 1'],
  [`${ROWS} / bay,Dew,6`, 'line 6: "bay" looks like another spelling of "Bay"'],
  [`${ROWS} / Total,,15.5`, 'line 6: the weight "15.5" needs two agents'],
  [`${ROWS} / Bay,Dew,1,5`, 'line 6: the row has 4 cells'],
  ['from,to,km,hours / A,B,1,2', 'pick one with --value-column'],
  ['x,y,p,q / A,B,3,7 / B,C,4,8 / C,A,5,9', 'the columns "p", "q" could each hold the weights'],
  ['from,to,, / A,B,3,7 / B,C,4,8 / C,A,5,9', 'the columns 3, 4 could each hold the weights'],
  [ROWS, 'line 3: "Dew" is not among the agents', { agents: ['Ash', 'Bay', 'Cob'] }],
  [ROWS, 'modularity knows none below 0', { pairs: false, modularity: true }],
  [ROWS, 'only one of --pairs and --modularity', { modularity: true }],
  [ROWS, '--order does not apply to --pairs', { order: 'binary' }],
  ['5001 / 1 2 3 4', '5,001 agents are past the limit of 5,000'],
  [Array.from({ length: 3000 }, (_, at) => `a${at},b${at},1`).join(' / '), 'line 2501: at least 5,001 agents'],
  [Array(9).fill(Array(5001).fill(1).join()).join(' / '), 'line 1: at least 5,001 agents'],
])('bad input is refused: case %#', async (content, message, options) => {
  expect(await refusal(text(content), { pairs: true, ...options })).toContain(message);
});

describe('without its option, a file of pairs is told to add it', () => {
  test.each([
    [WHOLE, '--pairs'],
    ['0,5,4 / 5,0,2 / 4,2,0', '--pairs'],
    [`guest,other,score / ${ROWS}`, '--pairs'],
    [ROWS, '--pairs'],
    ['pupil,wish1,wish2 / Ash,Bay,Cob / Bay,Ash,Cob / Cob,Ash,', '--pairs'],
    ['pupil,wishes / Ash,"Bay, Cob" / Bay,Ash / Cob,Ash', '--pairs'],
    ['4 / 5 4 -3 / 2 0 / 7', '--pairs'],
    [json({ agents: TREES, pairs: MATRIX }), '--pairs'],
    [json(LINKS), '--pairs'],
    [npyOf(MATRIX), '--pairs'],
    [sheetOf(WHOLE), '--pairs'],
    [gzipSync(text(WHOLE)), '--pairs'],
    ['1 2 / 2 3 / 1 3 / 3 4 / 4 5', '--modularity'],
    ['source,target / Ash,Bay / Ash,Cob / Cob,Dew', '--modularity'],
    [`source,target,weight / ${NUMBERED_ROWS.join(' / ')}`, '--modularity'],
  ])('case %#', async (content, option) => {
    const message = await refusal(typeof content === 'string' ? text(content) : content);
    expect(message).toContain(option);
    expect(message).not.toContain('--missing');
  });

  test('a matrix that is also a bare list is read as before, with a remark', async () => {
    expect((await read(text(MATRIX.join(' / ')))).readAs).toContain('if it is a matrix of pairs, add --pairs');
  });

  test.each(['coalition,value', 'team,cost'])('a bad value under %s is shown', async (header) => {
    expect(await refusal(text(`${header} / a,1 / b,oops`))).toMatch(/line 3: .*"oops"/);
  });

  test('so is a list of coalitions that are all pairs', async () => {
    expect(await refusal(text('coalition,value / A+B,1 / B+C,2 / C+D,4'))).toContain('--pairs');
    expect((await pairsOf('coalition,value / A+B,1 / B+C,2 / "{A, C}",4')).upper).toEqual([1, 4, 2]);
  });

  test.each([
    'coalition,value / A,1 / B,2 / C,2 / A+B,4',
    'A,B,value / 1,0,1 / 1,1,3',
    'A,B,C,value / 1,0,0,1 / 0,1,0,2 / 0,0,1,2 / 1,1,0,4',
    'mask,value / 1,1 / 2,1 / 4,2',
    '0 / 1 / 2 / 3 / 4',
    'who,fare / a,1 / b,oops',
  ])('but a table with gaps is not: %s', async (content) => {
    expect(await refusal(text(content))).not.toContain('--pairs');
  });
});
