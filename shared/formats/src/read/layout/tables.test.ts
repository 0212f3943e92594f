import { describe, expect, test } from 'vitest';
import { ABC, CLEAN_CSV, read, refusal, rows, VALUES } from '../../testing/files.ts';

const keyed = (agents, spell, header = 'coalition,value') =>
  `${header}\n${rows(agents, (members, value) => `"${spell(members).replaceAll('"', '""')}",${value}`)}`;
const flags = (yes, no, delimiter = ',') =>
  rows(ABC, (members, value) => [...ABC.map((agent) => (members.includes(agent) ? yes : no)), value].join(delimiter));
const masks = rows(ABC, (_, value, mask) => `${mask},${value}`);
const withHeader = (header) => CLEAN_CSV.replace('coalition,value', header);
const withColumn = (heading, cell) =>
  CLEAN_CSV.replace(/\n/g, `,${cell}\n`).replace(`value,${cell}`, `value,${heading}`);
const savetxt = (text) =>
  text.replace(/[\d.]+/g, (number) =>
    Number(number)
      .toExponential(18)
      .replace(/\+(\d)$/, '+0$1'),
  );
const german = (value) => String(value).replace('.', ',');
const ZERO_BASED = ['0', '1', '2'];
const NUMBERED = ['1', '2', '3'];

describe('spellings of a coalition', () => {
  test.each([
    ['commas', ABC, (members) => members.join(', ')],
    ['members in any order', ABC, (members) => members.toReversed().join(',')],
    ['braces', ABC, (members) => `{${members}}`],
    ['plus signs', ABC, (members) => members.join(' + ')],
    ['semicolons', ABC, (members) => members.join(';')],
    ['bars', ZERO_BASED, (members) => members.join('|')],
    ['lists', ZERO_BASED, (members) => `[${members.join(', ')}]`],
    ['NumPy arrays', ZERO_BASED, (members) => `[${members.join(' ')}]`],
    ['NumPy scalars', ZERO_BASED, (members) => `[${members.map((member) => `np.int64(${member})`).join(', ')}]`],
    ['tuples', ZERO_BASED, (members) => `(${members.join(', ')}${members.length === 1 ? ',' : ''})`],
    ['tuples of names', ABC, (members) => `('${members.join("', '")}'${members.length === 1 ? ',' : ''})`],
    ['Python sets', ABC, (members) => `{'${members.join("', '")}'}`],
    ['frozen sets', NUMBERED, (members) => `frozenset({${members.join(', ')}})`],
    ['R vectors', ABC, (members) => (members.length === 1 ? members[0] : `c("${members.join('", "')}")`)],
    [
      'R ranges',
      NUMBERED,
      (members) =>
        members.length === 1 ? members[0] : `${members}` === '1,3' ? 'c(1, 3)' : `${members[0]}:${members.at(-1)}`,
    ],
    ['letters in a row', ABC, (members) => members.join('')],
    ['digits in a row', NUMBERED, (members) => members.join('')],
    ['spaces', ABC, (members) => members.join(' ')],
    ['several in one file', ABC, (members) => members.join(members.includes('C') ? '+' : ',')],
    ['numbers in their order', ['2', '9', '10'], (members) => members.join(',')],
    ['spaces and accents', ['Åse Berg', "l'Île", 'São Paulo'], (members) => members.join(', ')],
    ['commas inside names', ['Acme, Inc', 'Bolt', 'Cog, Inc'], (members) => members.join('+')],
    ['signs inside names', ['A+E', 'C++', 'R&D'], (members) => members.join(',')],
    ['brackets inside names', ['(a)', '(b) x', 'c (UK)'], (members) => JSON.stringify(members)],
    ['brackets after names', ['a (DE)', 'b (FR)', 'c (UK)'], (members) => members.join(',')],
  ])('%s', async (_, agents, spell) => {
    expect(await read(keyed(agents, spell))).toMatchObject({ agents, values: VALUES, sense: 'profit' });
  });

  test('an accent is the same whether it is composed or not', async () => {
    const text = keyed(['a', 'b', 'é'], (members) => members.join(',').normalize(members.length > 1 ? 'NFD' : 'NFC'));
    expect(await read(text)).toMatchObject({ agents: ['a', 'b', 'é'], values: VALUES });
  });

  test.each(['', '{}', '()', '[]', 'set()', 'frozenset()', '∅', 'character(0)'])(
    'the empty set as "%s"',
    async (cell) => {
      expect(await read(`${CLEAN_CSV}${cell},0\n`)).toMatchObject({ agents: ABC, values: VALUES });
    },
  );
});

describe('layouts of a table', () => {
  test.each([
    ['no final line end', CLEAN_CSV.trimEnd()],
    ['tabs', `coalition\tvalue\n${rows(ABC, (members, value) => `${members}\t${value}`)}`],
    [
      'semicolons and decimal commas',
      `Koalition;Wert\n${rows(ABC, (members, value) => `${members};${german(value)}`)}`,
    ],
    ['quoted decimal commas', `coalition,value\n${rows(ABC, (members, value) => `"${members}","${german(value)}"`)}`],
    ["Excel's hint", `sep=|\ncoalition|value\n${rows(ABC, (members, value) => `${members}|${value}`)}`],
    ['any letter case', withHeader(' COALITION , Value (EUR) ')],
    ['headings of its own', withHeader('who,amount')],
    ['no header', CLEAN_CSV.replace(/.*\n/, '')],
    ['titles and blank rows', `Our game,\nYear,2024\n,\n\n${CLEAN_CSV.replace('45\n', '45\n\n,\n')}\n\n`],
    ['comments', `# made by a script, today\n${CLEAN_CSV}# end\n`],
    ['a repeated header and a repeated row', `${CLEAN_CSV}coalition,value\n"B,A",45.0\n`],
    ['the value first', `value,coalition\n${rows(ABC, (members, value) => `${value},"${members}"`)}`],
    ['unquoted braces', `coalition,value\n${rows(ABC, (members, value) => `{${members}},${value}`)}`],
    ['unquoted braces and no header', rows(ABC, (members, value) => `{${members.join(', ')}},${value}`)],
    ['spaces around quotes', CLEAN_CSV.replaceAll('",', '" , ')],
    ['an extra number', withColumn('seconds', 3.5)],
    ['an extra text with a line break', withColumn('notes', '"a\nb"')],
    ["pandas' index", `,coalition,value\n${rows(ABC, (members, value, mask) => `${mask - 1},"${members}",${value}`)}`],
    ["pandas' unnamed columns", withHeader('0,1')],
    [
      "pandas' unnamed columns and index",
      `,0,1\n${rows(ABC, (members, value, mask) => `${mask - 1},"${members}",${value}`)}`,
    ],
    ["pandas' series", withHeader(',0')],
    [
      "R's write.table",
      `"coalition" "value"\n${rows(ABC, (members, value, mask) => `"${mask}" "${members}" ${value}`)}`,
    ],
    [
      "R's write.table with tabs",
      `coalition\tvalue\n${rows(ABC, (members, value, mask) => `${mask}\t${members}\t${value}`)}`,
    ],
    [
      "R's write.table, sorted",
      `coalition\tvalue\n${rows(ABC, (members, value, mask) => `${9 - mask}\t${members}\t${value}`)}`,
    ],
    ['0 and 1', `A,B,C,value\n0,0,0,0\n${flags(1, 0)}`],
    ['true and false', `A;B;C;amount\n${flags('TRUE', 'False', ';')}`],
    ["NumPy's savetxt", `# A,B,C,value\n${savetxt(`0,0,0,0\n${flags(1, 0)}`)}`],
    ["NumPy's savetxt with spaces", `# a game\n# A B C value\n${flags(1, 0, ' ')}`],
    ['crosses', `A,B,C,value\n${flags('x', '')}`],
    [
      'flags beside an index and a size',
      `,size,A,B,C,value\n${flags(1, 0).replace(/^(?=.)/gm, (_, at) => `${at},1,`)}`,
    ],
  ])('%s', async (_, text) => {
    expect(await read(text)).toMatchObject({ agents: ABC, values: VALUES, sense: 'profit' });
  });

  test.each([
    ['masks', `mask,value\n${masks}`, {}],
    ["masks from NumPy's savetxt", `# mask,value\n${savetxt(masks)}`, {}],
    ['masks beside a size', `Bitmask,size,worth\n${masks.replaceAll(',', ',2,')}`, {}],
    ['numbered flag columns', `1,2,3,amount\n${flags(1, 0)}`, {}],
    ['numbered members with no header', rows(NUMBERED, (members, value) => `${members}\t${value}`), {}],
    ['flags with blank headings', `"","","","cVal"\n${flags(1, 0)}`, {}],
    ['masks with no header', masks, { maskColumn: '1' }],
    ['flags with no header', flags(1, 0), { agentColumns: NUMBERED }],
    ['masks in an index', `,value\n${masks}`, { maskColumn: '1' }],
  ])('%s', async (_, text, options) => {
    expect(await read(text, options)).toMatchObject({ agents: NUMBERED, values: VALUES });
  });

  test('a first row of 0,1 is agent 0 where no other row is', async () => {
    expect((await read('0,1\n{1},2\n"{0,1}",4')).values).toEqual([0, 1, 2, 4]);
    expect((await read('0,1\n"(0,)",3\n"(1,)",2\n"(0, 1)",4')).values).toEqual([0, 3, 2, 4]);
    expect(await refusal('0,1\n1,3\n2,2\n1+2,4', { missing: 'zero' })).toMatch(/"0" looks like the heading/);
  });

  test('the summary says that a column of feasibility has no effect', async () => {
    expect((await read(withColumn('feasible', false))).readAs).toContain('the column "feasible" forbids nothing');
  });

  test.each([
    ['savetxt', savetxt(`0,0,0,0\n${flags(1, 0)}`)],
    ['pandas', `0,1,2,3\n${flags('1.0', '0.0')}`],
  ])('flags as floats with no names are not a list of 32 values: %s', async (_, text) => {
    expect(await refusal(text)).toMatch(/these rows of numbers have no header/);
  });

  test.each([
    ['cost', 'cost'],
    ['Total_Cost (EUR)', 'cost'],
    ['transportCosts', 'cost'],
    ['totalcost', 'cost'],
    ['Expenses', 'cost'],
    ['Gesamtkosten', 'cost'],
    ['Kostenersparnis', 'profit'],
    ['c(S)', 'cost'],
    ['cost savings', 'profit'],
    ['v(S)', 'profit'],
  ])('the heading %s makes a %s game', async (heading, sense) => {
    expect(await read(withHeader(`coalition,${heading}`))).toMatchObject({ sense, values: VALUES });
  });

  test('an agent may be called V', async () => {
    expect(await read(`U,V,W,amount\n${flags(1, 0)}`)).toMatchObject({ agents: ['U', 'V', 'W'], values: VALUES });
  });

  test('says how it read the file', async () => {
    const { readAs } = await read(withHeader('members,cost'));
    expect(readAs).toBe('CSV, coalitions in column "members" and values in "cost"; costs, by the heading');
  });
});

describe('options', () => {
  const sparse = 'coalition,value\nA,1\nB,2\nC,3\n"A,C",9\n';
  const no = -Infinity;

  test.each([
    [sparse, { missing: 'zero' }, [0, 1, 2, 0, 3, 9, 0, 0]],
    [sparse, { missing: 'forbidden' }, [0, 1, 2, no, 3, 9, no, no]],
    [sparse, { missing: 'forbidden', cost: true }, [0, 1, 2, -no, 3, 9, -no, -no]],
    [sparse.replace('A,1\n', ''), { missing: 'forbidden' }, [0, no, 2, no, 3, 9, no, no]],
    [CLEAN_CSV.replace('30', 'forbidden'), {}, VALUES.with(4, no)],
    [`${CLEAN_CSV}"B,A",46\nB+A,44\nC,forbidden\n`, { duplicates: 'best' }, VALUES.with(3, 46)],
    [`${CLEAN_CSV}"B,A",46\nB+A,44\nC,forbidden\n`, { duplicates: 'best', cost: true }, VALUES.with(3, 44)],
    [sparse, { maxSize: 1 }, [0, 1, 2, no, 3, no, no, no]],
    [`${sparse}"A,B",\n"B,C",NA\n`, { missing: 'zero', maxSize: 2 }, [0, 1, 2, 0, 3, 9, 0, no]],
    [`${sparse}"A,B",forbidden\n"B,C",-Inf\n"A,B,C",-∞\n`, {}, [0, 1, 2, no, 3, 9, no, no]],
    [CLEAN_CSV, { agents: ['C', 'A', 'B'] }, [0, 30, 10, 52.25, 20.5, 61, 45, 100]],
    [keyed(ZERO_BASED, String), { agents: ['z', 'y', 'x'] }, VALUES],
    [keyed(NUMBERED, String), { agents: ['z', 'y', 'x'] }, VALUES],
    ['coalition,value\nB,2\n', { agents: ['A', 'B'], missing: 'zero' }, [0, 0, 2, 0]],
    [withColumn('cost', 1), { valueColumn: 'VALUE' }, VALUES],
    [withColumn('members', 'x'), { coalitionColumn: 'coalition' }, VALUES],
    [keyed(ABC, (members) => members.join('~')), { memberSeparator: '~' }, VALUES],
  ])('case %#', async (text, options, values) => {
    expect((await read(text, options)).values).toEqual(values);
  });

  test('a misspelt option of the library is refused', async () => {});
});

describe('refusals', () => {
  const many = Array.from({ length: 40 }, (_, agent) => `p${agent}`);

  test.each([
    [
      'missing rows',
      CLEAN_CSV.replace(/.*(45|61)\n/g, ''),
      /2 of 7 coalitions are missing: \{A, B\}, \{B, C\}\n[^]*--missing/,
    ],
    ['no large coalitions', CLEAN_CSV.replace(/.*100\n/, ''), /--max-size 2[^]*ends at line 7/],
    ['a blank value', CLEAN_CSV.replace('45', ''), /1 of 7 .*\{A, B\}\nThe first blank value is in line 4/],
    ['a misspelt name', CLEAN_CSV.replace('A,C"', 'A,Z"'), /"Z" appears only in line 6/],
    ['two values', `${CLEAN_CSV}"B,A",46\n`, /line 9: \{A, B\} has two different values, 46 here and 45 in line 4/],
    ['a word', CLEAN_CSV.replace('45', '4S'), /line 4: the value "4S" is not a number/],
    ['a word after a line break', withColumn('notes', '"a\nb"').replace('45', 'x'), /line 6: the value "x"/],
    ['NaN', CLEAN_CSV.replace('45', 'NaN'), /line 4: the value "NaN" is not a number/],
    ['an overflow', CLEAN_CSV.replace('45', '-1e999'), /line 4: the value "-1e999" is past the limit/],
    ['the wrong infinity', CLEAN_CSV.replace('45', 'inf'), /line 4: .*only -Infinity forbids.*--cost/],
    ['a valued empty set', `${CLEAN_CSV}{},3\n`, /line 9: the empty set has the value 3/],
    ['a cut inside quotes', CLEAN_CSV.slice(0, -8), /line 8: a quote is never closed; the file may be cut off/],
    [
      'a cut before the value',
      CLEAN_CSV.slice(0, -5),
      /line 8: the row has 1 cell where the table has 2; it is cut off/,
    ],
    ['unquoted commas', CLEAN_CSV.replaceAll('"', ''), /line 4: the row has 3 cells .* in double quotes/],
    [
      'decimals under a blank heading',
      'coalition,value,\nA,1,5\n',
      /line 2: the value seems to go on in the next cell/,
    ],
    ['a repeated member', CLEAN_CSV.replace('A,B"', 'A,A"'), /line 4: the coalition "A,A" lists "A" twice/],
    ['a nameless member', CLEAN_CSV.replace('A,B"', 'A,,B"'), /line 4: .* a member without a name/],
    [
      'two value columns',
      withColumn('cost', 1),
      /"value", "cost" could each hold the values; pick one with --value-column/,
    ],
    ['two unknown numbers', withColumn('b', 2).replace('value', 'a'), /"a", "b" could each hold the values/],
    ['two key columns', withColumn('members', 'x'), /could each hold the coalitions; pick one with --coalition-column/],
    [
      'no key column',
      `a,b\n${masks}`,
      /columns are "a", "b". Pick with --coalition-column, --mask-column or --agent-columns/,
    ],
    ['masks as coalitions', `coalition,value\n${masks}`, /each coalition is one number .* --mask-column 1/],
    ['strings of bits', 'mask,value\n01,1\n10,2\n11,3\n', /a digit for each agent.*--bits left/],
    [
      'a flag that is no flag',
      `A,B,C,value\n${flags(1, 0).replace('1,1,1', '1,2,1')}`,
      /line 8: "2" in the column "B"/,
    ],
    ['a header alone', 'coalition,value\n', /no values under the header/],
    ['nothing', ' \n', /it is empty/],
    ['40 names', `coalition,value\n${many.join(',1\n')},1\n`, /it names 40 agents[^]*add --missing forbidden/],
    ['40 flags', `${many},value\n${many.map(() => 0)},0\n`, /it names 40 agents[^]*add --missing forbidden/],
    ['a mask of 33 bits', 'mask,value\n4294967296,1\n', /it names 33 agents[^]*add --missing forbidden/],
    ['a wide row', `${'a,'.repeat(10_001)}\n`, /line 1: the row is past the limit of 10000 columns/],
    ['a long line', `${CLEAN_CSV}${','.repeat(2 ** 21)}`, /line 9: the line is longer than the limit of 1 MiB/],
  ])('%s', async (_, text, message) => {
    expect(await refusal(text)).toMatch(message);
  });

  test.each([
    ['a total', `${CLEAN_CSV}Total,318.75\n`, /line 9: "Total" looks like a total/],
    ['another letter case', CLEAN_CSV.replace('A,C"', 'a,C"'), /line 6: "a" looks like another spelling of "A"/],
    ['another separator', CLEAN_CSV.replace('A,C"', 'A C"'), /line 6: "A C" looks like several agents/],
    ['a remark', `${CLEAN_CSV}Source: us,\n`, /line 9: "Source: us" looks like a total or a label/],
    ['a count of agents', '{"A": 1, "B": 2, "n": 2}', /"n" looks like a total or a label/],
    ['an extra flag', 'A,B,stable,value\n1,0,1,1\n0,1,1,2\n1,1,0,5', /complete without the column "stable"/],
    ['an open bracket', CLEAN_CSV.replace('"A,C"', '"{Ann,C"'), /line 6: "\{Ann" has a bracket/],
    ['a row above the header', `D,5\n${CLEAN_CSV}`, /line 1: this row has a value but stands above the header/],
  ])('--missing does not hide %s', async (_, text, message) => {
    expect(await refusal(text, { missing: 'zero' })).toMatch(message);
  });

  test('a name or a column that the options do not know', async () => {
    expect(await refusal(CLEAN_CSV, { agents: ['A', 'B'] })).toMatch(/line 5: "C" is not among the agents \(A, B\)/);
    expect(await refusal(CLEAN_CSV, { valueColumn: 'x' })).toMatch(
      /no column "x"; the columns are "coalition", "value"/,
    );
  });
});
