import { generateGame } from '@ddpstar/formats/generate';
import { forOlderCluster } from '@ddpstar/library/jobs/older-cluster';
import { submissionOf } from '@ddpstar/library/jobs/submit';
import { jobOptionsOf } from '@ddpstar/library/options';
import { solve } from '@ddpstar/library/solve';
import { numberedAgents } from '@ddpstar/game/game';
import { revisionNeeded } from '@ddpstar/protocol/job';
import { expect, test } from 'vitest';

// Version 0.1.0 gave these values, by the rounds of splits.
test.each([
  ['purchasing', 6, -64184846],
  ['teams', 1, 59828996],
  ['power-plant', 6, 27222143],
  ['trucks', 4, -65650794],
])('%s of 21 agents, seed %i, needs no fall-back', async (family, seed, value) => {
  const result = await solve({ values: generateGame(family, 21, seed) });
  expect(result).toMatchObject({ value, stats: { fellBack: false } });
});

// And these structures, each one of many that tie.
test.each([
  ['voting', '1,3,4,6,9,10,11,12,14,15,16,19,20,21 2 5 7 8 13,18 17'],
  ['beta', '1,4,5,6,9,10,15,17,19,21 2,8,11,12,13,14,18 3,7,16,20'],
  ['size-only', '1,2,3,4,5,6,12 7,8,9,10,11,20,21 13,14,15,16,17,18,19'],
  ['threshold', '1 2,14,15,20,21 3,9,10,18 4,7,12 5,19 6,8,11,16 13,17'],
])('%s of 21 agents keeps its structure', async (family, groups) => {
  const { structure } = await solve({ values: generateGame(family, 21, 1) });
  expect(structure.map(({ members }) => members.join()).join(' ')).toBe(groups);
});

test('only a large table asks for a newer replica, and an older cluster gets it as that knows it', () => {
  const [small, large] = [20, 21].map((count) =>
    submissionOf(
      { kind: 'table', agents: numberedAgents(count), sense: 'profit', label: 'game' },
      jobOptionsOf({}),
      {},
      0,
    ),
  );
  const refused = { outcome: 'refused', reason: 'every replica runs a ddpstar that is too old for this job' };
  expect([small, large, forOlderCluster(large, refused)].map(revisionNeeded)).toEqual([0, 6, 0]);
});
