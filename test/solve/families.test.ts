import { solve } from '@ddpstar/library/solve';
import { generateGame } from '@ddpstar/formats/generate';
import { APPLIED_FAMILIES } from '@ddpstar/formats/generate-applied';
import { plainCover } from '@ddpstar/solver/testing/reference';
import { expect, test } from 'vitest';

// 16 agents, seed 1, by the plain recurrence and a plain simplex.
const ANSWERS = [
  { family: 'uniform', value: 15963438, epsilon: 2084.973, synergyCoalitions: 3805 },
  { family: 'normal', value: 165291041, epsilon: 28582.363, synergyCoalitions: 2268 },
  { family: 'modified-uniform', value: 396725165, epsilon: 841535.723, synergyCoalitions: 538 },
  { family: 'modified-normal', value: 518735609, epsilon: 28316.889, synergyCoalitions: 181 },
  { family: 'ndcs', value: 41371256, epsilon: 36923.952, synergyCoalitions: 708 },
  { family: 'exponential', value: 132323792, epsilon: 989583.134, synergyCoalitions: 1509 },
  { family: 'beta', value: 15999494, epsilon: 31.52, synergyCoalitions: 4594 },
  { family: 'gamma', value: 334174640, epsilon: 1907438.316, synergyCoalitions: 1681 },
  { family: 'agent-uniform', value: 121854628, epsilon: 78101.937, synergyCoalitions: 560 },
  { family: 'agent-normal', value: 162552114, epsilon: 3692.422, synergyCoalitions: 748 },
  { family: 'graph', value: 345843738, epsilon: 0, synergyCoalitions: 1105 },
  { family: 'size-only', value: 22000000, epsilon: 53571.429, synergyCoalitions: 11456 },
  { family: 'threshold', value: 6000000, epsilon: 20833.333, synergyCoalitions: 197 },
  { family: 'convex', value: 5329000000, epsilon: -8937500, synergyCoalitions: 65535 },
];

// DDP and DDP* differ in who takes which coalition, whatever its value, so they take the families in turn.
const CASES = ANSWERS.map((answer, index) => ({ ...answer, full: index % 2 ? 'ddp' : 'ddp-star' }));

test.each(CASES)('$family under pruned and $full', async ({ family, full, value, epsilon, synergyCoalitions }) => {
  const game = { values: generateGame(family, 16, 1) };
  for (const algorithm of ['pruned', full]) {
    const result = await solve(game, { algorithm, threads: 2 });
    expect(result.value).toBe(value);
    expect(result.epsilon).toBeCloseTo(epsilon, 2);
    if (algorithm !== 'pruned') expect(result.stats.synergyCoalitions).toBe(synergyCoalitions);
  }
});

test.each(APPLIED_FAMILIES)('%s has the value that the plain recurrence gives', async (family) => {
  for (const seed of [1, 2]) {
    const values = generateGame(family, 12, seed);
    expect((await solve({ values })).value).toBe(plainCover(values).cover.at(-1));
  }
});

test.each(['gamma', 'size-only'])('%s gives the same result on any number of threads', async (family) => {
  const game = { values: generateGame(family, 16, 2).map((value) => value / 7) };
  const [one, three] = [await solve(game, { threads: 1 }), await solve(game, { threads: 3 })];
  expect({ ...three, stats: null }).toEqual({ ...one, stats: null });
});
