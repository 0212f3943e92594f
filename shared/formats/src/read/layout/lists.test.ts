import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { maskOf, membersOf, sizeOf } from '@ddpstar/game/coalition';
import { numberedAgents } from '@ddpstar/game/game';
import { lexicographicMembers } from '@ddpstar/game/orders';
import { read, refusal } from '../../testing/files.ts';
import { inOrder, randomList, readList } from '../../testing/lists.ts';
import { NameIndex } from './name-index.ts';
import { membersIn } from './spelling.ts';

const FORBID = { missing: 'forbidden' } as const;
const agents = numberedAgents(40).map((number) => `p${number}`);
const list = randomList(40, 120);
const namesOf = (members) => members.map((member) => agents[member]).reverse();
const lines = (rowOf, coalitions = list) =>
  coalitions.map(({ members, value }) => `${rowOf(members, value)}\n`).join('');
const csv = `coalition,value\n${lines((members, value) => `"${namesOf(members)}",${value}`)}`;
const records = list.map(({ members, value }) => ({ members: namesOf(members), value }));
const numbered = (coalitions, separator = '+') =>
  `coalition,value\n${lines((members, value) => `${members.map((member) => member + 1).join(separator)},${value}`, coalitions)}`;

describe('a list of more than 30 agents', () => {
  test.each([
    ['CSV', csv],
    ['gzipped CSV', gzipSync(csv)],
    ['Python lists', `members\tprofit\n${lines((members, value) => `['${namesOf(members).join("', '")}']\t${value}`)}`],
    ['no header', lines((members, value) => `{${namesOf(members).join(', ')}};${value}`)],
    ['JSON records', JSON.stringify(records)],
    ['JSON Lines', records.map((record) => JSON.stringify(record)).join('\n')],
    ["the library's shape", JSON.stringify({ coalitions: records, agents })],
    [
      'parallel arrays',
      JSON.stringify({ coalitions: records.map((r) => r.members), values: list.map((c) => c.value) }),
    ],
    [
      'flags',
      `${agents},value\n${lines((members, value) => `${agents.map((_, a) => +members.includes(a))},${value}`)}`,
    ],
    ['forbidden and blank rows', `${csv}"p1,p2,p3,p4,p40",forbidden\n"p1,p2,p3,p5,p40",\n`],
  ])('as %s', async (_, content) => {
    expect(await readList(content, FORBID)).toMatchObject({ kind: 'listed', agents, coalitions: inOrder(list) });
  });

  test('as masks', async () => {
    const masks = `mask,value\n${lines((members, value) => `${members.reduce((sum, m) => sum + 2 ** m, 0)},${value}`)}`;
    expect((await readList(masks, FORBID)).coalitions).toEqual(inOrder(list));
  });

  test.each(['+', ' ', '-'])('whose members, parted by "%s", first meet after thousands of rows', async (separator) => {
    const singles = Array.from({ length: 4300 }, (_, agent) => ({ members: [agent], value: 1 }));
    const coalitions = [...singles, { members: [4, 4299], value: 3 }, { members: [0, 1, 2], value: 5 }];
    expect((await readList(numbered(coalitions, separator), FORBID)).coalitions).toEqual(inOrder(coalitions));
  });

  test('needs no --missing if it is complete under --max-size', async () => {
    const pairs = Array.from(lexicographicMembers(40, 2), (members) => ({ members: [...members], value: members[0] }));
    const text = numbered([...pairs, { members: [1, 20, 39], value: 7 }]);
    expect((await readList(text, { maxSize: 2 })).coalitions).toEqual(inOrder(pairs));
    expect(await refusal(numbered(pairs))).toMatch(/--max-size 2/);
    expect(await refusal(text.replace('\n3+38,2', ''), { maxSize: 2 })).toMatch(/1 of 820 .* missing: \{3, 38\}/);
    const forbidding = await readList(text.replace('\n3+38,2', '\n3+38,forbidden'), { maxSize: 2 });
    expect(forbidding.coalitions).toHaveLength(819);
  });

  test('keeps an agent that is in no coalition', async () => {
    const game = await readList(csv, { ...FORBID, agents: [...agents, 'idle'] });
    expect(game).toMatchObject({ agents: [...agents, 'idle'], coalitions: inOrder(list) });
  });

  test('may name its agents as a spreadsheet names columns', async () => {
    const letters = (agent) => 'A'.repeat(Number(agent > 25)) + String.fromCharCode(65 + (agent % 26));
    const text = lines((members, value) => `${members.map(letters).join('+')},${value}`);
    expect((await readList(text, FORBID)).agents).toHaveLength(40);
  });

  test('leads from message to message', async () => {
    const text = `${csv}"p40,p1,p2,p3,p4",5\n"p1,p2,p3,p4,p40",3\n`;
    expect(await refusal(text)).toMatch(/names 40 agents[^]*--cost[^]*add --missing forbidden/);
    expect(await refusal(csv, { missing: 'zero' })).toMatch(
      /40 agents are past its limit of 30. Use --missing forbidden/,
    );
    expect(await refusal(text, FORBID)).toMatch(
      /line 123: \{p1, .*p40\} .* 3 here and 5 in line 122; .*--duplicates best/,
    );
  });

  test.each([
    [csv.replace(/,[-\d.]+\n/g, ',\n'), /no coalition has a value/],
    ['members,value\nA B,1\nB C,2\n', /line 3: "B C" looks like several agents/],
    [`${csv}Total,5\n`, /line 122: "Total" looks like a total/],
    [`${csv}"P7,p8",5\n`, /line 122: "P7" looks like another spelling of "p7"/],
    [`${csv}p7 p8,5\n`, /line 122: "p7 p8" looks like several agents/],
    [`${csv}"p7,p8,p7",5\n`, /line 122: .* lists "p7" twice/],
    [lines((members, value) => `x ${namesOf(members).join(' ')},${value}`), /if " " parts them, .* --member-separator/],
  ])('does not hide slip %#', async (text, message) => {
    expect(await refusal(text, FORBID)).toMatch(message);
  });

  test('is refused at the first agent past the limit', async () => {
    const rows = Array.from({ length: 10_002 }, (_, row) => `${[...'abcdefghij'].map((a) => a + row).join('+')},1\n`);
    expect(await refusal(rows.join(''), FORBID)).toMatch(/line 10001: 100,001 agents are past the limit of 100,000/);
  });
});

describe('the kind of game', () => {
  test.each([
    [16, 50, 'table'],
    [17, 50, 'listed'],
    [30, 180, 'listed'],
  ])('%i agents in %i coalitions make the kind %s', async (agentCount, count, kind) => {
    expect((await readList(numbered(randomList(agentCount, count)), FORBID)).kind).toBe(kind);
  });

  test('a short list without --missing is refused with examples', async () => {
    // Not through `refusal`, which tries the answers, and would fill a table of 8 GiB with zeros.
    await expect(read(numbered(randomList(30, 180)))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/1073741643 of 1073741823 coalitions are missing: \{\d+\}/),
    });
  });

  // Rows pass from the list to the table and back, with duplicates on either side of each move.
  test.each([
    [17, 5000, 'listed', {}],
    [17, 10_000, 'table', { cost: true }],
    [17, 20_000, 'listed', { maxSize: 6, cost: true }],
    [17, 9000, 'table', { missing: 'zero' }],
    [18, 12_000, 'listed', { cost: true }],
  ])('%i agents in %i rows are %s, with the best of each duplicate', async (agentCount, count, kind, more) => {
    const options = { ...FORBID, duplicates: 'best', ...more };
    const [sign, forbidden] = options.cost ? [-1, Infinity] : [1, -Infinity];
    // The last agent comes late.
    const maskAt = (row) => Math.imul(row + 1, 40_503) & (2 ** (row > count - 99 ? agentCount : 17) - 1) || 1;
    const rows = Array.from({ length: 2 * count }, (_, row) => ({
      members: membersOf(maskAt(row % 2 ? row >> 1 : row >> 2)),
      value: row % 31 === 0 ? 'forbidden' : (row * 7) % 13,
    }));
    const best = new Map<number, number>();
    for (const { members, value } of rows) {
      const [earlier, given] = [best.get(maskOf(members)) ?? forbidden, value === 'forbidden' ? forbidden : value];
      best.set(maskOf(members), sign * given > sign * earlier ? given : earlier);
    }
    const expected = (mask) =>
      sizeOf(mask) > (options.maxSize ?? 30)
        ? forbidden
        : (best.get(mask) ?? (options.missing === 'zero' ? 0 : forbidden));
    const game = await read(numbered(rows), options);
    expect([game.kind, game.agents.length]).toEqual([kind, agentCount]);
    expect(game.values.findIndex((value, mask) => mask > 0 && value !== expected(mask))).toBe(-1);
  });
});

test('the index of names agrees with the spelling of coalitions wherever it answers', () => {
  const words = [
    'a',
    'b',
    'ab',
    'a b',
    'é',
    '1',
    '0',
    '01',
    '10',
    '1 0',
    '1048576',
    '1:3',
    'a,',
    'c',
    'set',
    'empty',
    "'a'",
    '(a)',
    'a+b',
    'a-b',
  ];
  const marks = [',', ', ', '+', ' ', '-', '', ',,', ' and ', ')+(', '\t'];
  const separatorSets = [[','], [',', '+'], ['+'], [' '], ['-'], [''], [' and '], ['\0'], [':'], ['(']];
  const pairs = fc.array(fc.tuple(fc.constantFrom(...marks), fc.constantFrom(...words)), { maxLength: 2 });
  const brackets = fc.constantFrom('  ', '  ', '[]', '{}', '()', '(]', 'c)');
  let answers = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...separatorSets),
      fc.constantFrom(...words),
      pairs,
      brackets,
      (separators, first, rest, [open, close]) => {
        const index = new NameIndex(separators);
        for (const word of words) index.add(word);
        const cell = `${open}${first}${rest.flat().join('')}${close}`.trim();
        const members = new Int32Array(8);
        const size = index.find(cell, members);
        if (size < 0) return;
        answers += Number(size > 1);
        expect(Array.from(members.subarray(0, size), (member) => words[member])).toEqual(membersIn(cell, separators));
      },
    ),
    { seed: 1, numRuns: 5000 },
  );
  expect(answers).toBeGreaterThan(20);
});
