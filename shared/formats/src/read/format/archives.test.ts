import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { read, refusal } from '../../testing/files.ts';

const VALUES = [0, 1, 2, 4];

describe('an OpenDocument spreadsheet', () => {
  const cell = (attributes, inside = '') => `<table:table-cell ${attributes}>${inside}</table:table-cell>`;
  const text = (content) => cell('office:value-type="string"', `<text:p>${content}</text:p>`);
  const number = (value, more = '') =>
    cell(`office:value-type="float" office:value="${value}" ${more}`, '<text:p>0,00</text:p>');
  const row = (cells, repeats = 1) =>
    `<table:table-row table:number-rows-repeated="${repeats}">${cells}</table:table-row>`;
  const table = (last = number(4)) =>
    [text('coalition') + text('value'), text('A') + number(1), text('B') + number(2), text('A+B') + last]
      .map((cells) => row(cells))
      .join('');
  const sheet = (name, rows, style = 'shown') =>
    `<table:table table:name="${name}" table:style-name="${style}">${rows}</table:table>`;
  const hidden = '<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>';
  const ods = (...sheets) =>
    zipSync({
      'content.xml': strToU8(
        `<office:document-content>${hidden}<office:spreadsheet>${sheets.join('')}</office:spreadsheet></office:document-content>`,
      ),
    });

  test('has its game in the one visible sheet that holds one', async () => {
    const content = ods(
      sheet('Notes', row(text('Read me'))),
      sheet('Old', table(number(9)), 'hidden'),
      sheet('New', table()),
    );
    expect(await read(content)).toMatchObject({
      values: VALUES,
      readAs: expect.stringMatching(/^ods.*sheet "New"/),
    });
    expect((await read(content, { sheet: 'Old' })).values).toEqual([0, 1, 2, 9]);
  });

  test('has text in pieces, comments, repeats and merges', async () => {
    const blanks = cell('table:number-columns-repeated="3"');
    const commented = cell('', '<office:annotation><text:p>ask</text:p></office:annotation><text:p>B</text:p>');
    const rows = [
      row(blanks + text('coalition') + text('value')),
      row(blanks, 1000),
      row(blanks + text('A<text:s/><text:span>x</text:span>y') + number(2, 'table:number-rows-spanned="2"')),
      row(`${blanks}${commented}<table:covered-table-cell/>`),
      row(blanks + text('A xy+B') + number(5), 2),
    ];
    expect(await read(ods(sheet('Game', rows.join(''))))).toMatchObject({
      agents: ['A xy', 'B'],
      values: [0, 2, 2, 5],
    });
  });

  test('may hold pairs', async () => {
    const rows = row(text('from') + text('to') + text('weight')) + row(text('A') + text('B') + number(3));
    expect((await read(ods(sheet('Pairs', rows)), { pairs: true })).values).toEqual([0, 0, 0, 3]);
  });

  test.each([
    [table(cell('office:value-type="date"', '<text:p>1/2</text:p>')), /row 4: .*formatted as a date/],
    [
      table(cell('office:value-type="float" office:value="0" calcext:value-type="error"', '<text:p>#DIV/0!</text:p>')),
      /row 4: the value "#DIV\/0!"/,
    ],
    [table(cell('table:formula="of:=[.B2]+[.B3]"')), /row 4: a formula was never calculated/],
    [row(number(1, 'table:number-columns-repeated="1000000000"')), /more than 16384 columns/],
    [row(number(1), 1e9), /past the limit of 1,048,576 rows/],
    [row(number(1, 'table:number-columns-repeated="9000"'), 1e6), /unpacks to more than the limit/],
  ])('refusal %#', async (rows, message) => {
    expect(await refusal(ods(sheet('Game', rows)))).toMatch(message);
  });
});

describe("NumPy's archive", () => {
  function npy(numbers, shape = `${numbers.length},`, type = '<f8', byColumn = 'False') {
    const header = `{'descr': '${type}', 'fortran_order': ${byColumn}, 'shape': (${shape}), }`.padEnd(117) + '\n';
    const data = (type === '<f8' ? Float64Array : type === '<f4' ? Float32Array : Uint8Array).from(numbers);
    return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(data.buffer)]);
  }
  const npz = (arrays) =>
    zipSync(Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes])));
  const coalitions = npy([1, 1, 0, 1, 0, 0, 1, 0], '4, 2', '|b1');

  test.each([
    ['one list', { arr_0: npy(VALUES) }],
    ['coalitions in any order', { coalitions, values: npy([4, 2, 0, 1]) }],
    [
      'coalitions stored by column',
      { coalitions: npy([1, 0, 0, 1, 1, 1, 0, 0], '4, 2', '|b1', 'True'), values: npy([4, 2, 0, 1]) },
    ],
    [
      'values that were rounded',
      { coalitions, values: npy([4.1, 2.1, 0.1, 1.1], '4,', '<f4'), normalization_value: npy([0.1], '') },
    ],
  ])('%s', async (_, arrays) => {
    expect((await read(npz(arrays))).values).toEqual(VALUES.map((value) => expect.closeTo(value, 6)));
  });

  test.each([
    [{ a: npy(VALUES), b: npy(VALUES) }, /must hold one list of values, or/],
    [{ coalitions, values: npy([4, 2, 0]) }, /a row for each of the 3 values/],
    [{ coalitions, values: npy([4, 2, 0], '4,') }, /cut off/],
    [{ coalitions, values: npy([4, 2, 3, 1]) }, /row 3: the empty set has the value 3.*--baseline subtract/],
    [{ coalitions, values: npy([4, NaN, 0, 1]) }, /row 2: the value "NaN" is not a number/],
  ])('refusal %#', async (arrays, message) => {
    expect(await refusal(npz(arrays))).toMatch(message);
  });
});
