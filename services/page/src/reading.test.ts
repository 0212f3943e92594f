import { fileOf } from '@ddpstar/formats/testing/files';
import { questionOf } from '@ddpstar/game/errors';
import { expect, test } from 'vitest';
import { type Answers, NO_ANSWERS, withChoice } from '../browser/sheet/answers.ts';
import { pageFiles } from './files.ts';
import { readingOf } from './reading.ts';

/** Clicks the choices whose labels start so, in questions or among the switches, and gives the last reading. */
async function click(content: string | Buffer, labels: string[]) {
  const path = fileOf(content, '.csv');
  let answers: Answers = NO_ANSWERS;
  for (const label of labels) {
    const questions = await readingOf(path, answers.options).then(
      ({ choices }) => [...choices, ...answers.answered],
      (error) => [questionOf(error)],
    );
    const offered = questions.flatMap((question) => question.choices.map((choice) => ({ question, choice })));
    const found = offered.find(({ choice }) => choice.label.startsWith(label));
    if (!found) throw new Error(`No choice "${label}" among: ${offered.map(({ choice }) => choice.label).join('; ')}`);
    answers = withChoice(answers, found.question, found.choice);
  }
  return readingOf(path, answers.options);
}

const AB = 'coalition,value\nA,1\nB,2\nA+B,4\n';
const ONLY_PAIRS = 'coalition,value\nA+B,1\nB+C,2\nA+C,4\n';
const said = (text: string) => ({ sentence: expect.stringContaining(text) });
const remarked = (text: string) => ({ remarks: expect.arrayContaining([expect.stringContaining(text)]) });

test.each([
  ['costs', AB, ['Costs'], { sense: 'cost' }],
  ['profits', AB.replace('value', 'cost'), ['Profits'], { sense: 'profit' }],
  ['columns of one name', 'coalition,x,x\nA,1,2\nB,2,3\nA+B,4,9\n', ['Column 3'], { count: 3 }],
  ['another column', 'coalition,value,km\nA,1,2\nB,2,3\nA+B,4,9\n', ['km'], said('values in "km"')],
  ['the names', 'x,y,value\nA,P,1\nB,Q,2\nA+B,P+Q,4\n', ['y'], { agents: ['P', 'Q'] }],
  ['missing', `${AB}C,1\n`, ['They cannot', 'They can form'], { count: 7 }],
  ['duplicates', `${AB}A+B,5\n`, ['The better'], { count: 3 }],
  [
    'several games',
    'year,coalition,value\n1,A,1\n1,B,2\n1,A+B,4\n2,A,5\n2,B,2\n2,A+B,9\n',
    ['Only where year is 2'],
    remarked('"2"'),
  ],
  ['order', '1\n2\n3\n4\n5\n6\n9\n', ['By size', 'In binary'], said('binary order')],
  [
    'decimal mark',
    'coalition;value\nA;1,200\nB;2,300\nA+B;4,500\n',
    ['With a decimal comma'],
    remarked('decimal commas'),
  ],
  ['baseline', `${AB}{},1\n`, ['Yes, take it off'], remarked('taken off')],
  [
    'bits',
    'coalition,value\n01,1\n10,2\n11,4\n',
    ['A digit for each member, with the first on the left'],
    remarked('left'),
  ],
  ['masks', 'coalition,value\n1,1\n2,2\n3,4\n', ['Each number in column 1'], { agents: ['1', '2'] }],
  ['a doubtful name', `${AB}a,1\n`, ['Yes, take every name', 'They cannot'], { count: 4 }],
  ['only pairs', ONLY_PAIRS, ['Yes'], { kind: 'pairs', count: 3 }],
  ['only pairs, after all', ONLY_PAIRS, ['Yes', 'No, only'], { kind: 'coalitions', count: 3 }],
  ['a network', 'source,target\nA,B\nB,C\nA,C\nC,D\n', ['The links'], { kind: 'network' }],
  ['weights of pairs', 'from,to,x,y\nA,B,1,2\nB,C,3,0\nA,C,5,6\n', ['Several', 'y'], { kind: 'pairs', count: 2 }],
  ['a vote', 'party,seats\nA,5\nB,3\nC,3\n', ['There are no groups'], { kind: 'vote' }],
  ['a vote, by a switch', 'party,seats\nA,5\nB,3\nC,3\n', ['They cannot', 'Voters'], { kind: 'vote' }],
  [
    'encoding',
    Buffer.from(AB.replaceAll('A', '\xc0\xed\xed\xe0'), 'latin1'),
    ['Cyrillic'],
    { agents: expect.arrayContaining(['Анна']) },
  ],
])('clicks settle %s', async (_, content, labels, reading) => {
  expect(await click(content, labels)).toMatchObject(reading);
});

test('a fault that no answer mends still comes with the rows', async () => {
  const error = await readingOf(fileOf(AB.replace('4', 'four')), {}).catch((error) => error);
  expect(questionOf(error)).toMatchObject({
    isLastResort: true,
    preview: {
      rows: [
        ['coalition', 'value'],
        ['A', '1'],
        ['B', '2'],
        ['A+B', 'four'],
      ],
      hasMore: false,
    },
  });
});

test('every example reads without a question, and has the names that it promises', async () => {
  const readings = await Promise.all(pageFiles().examples.map(({ path, options }) => readingOf(path, options)));
  expect(readings.map(({ kind, agents }) => `${kind} ${agents.length}`)).toEqual([
    'wishes 24',
    'coalitions 7',
    'coalitions 300',
    'network 12',
    'vote 6',
  ]);
});
