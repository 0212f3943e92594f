import { APPLIED_FAMILIES } from '@ddpstar/formats/generate-applied';
import { answerCell, type Bench, type Solved } from '../bench.ts';
import type { Game } from '../games.ts';
import { geometricMean, median } from '../measure.ts';
import { figure, megabytes, time, type Section } from '../report.ts';
import { MAIN_FAMILIES, MAIN_SIZE } from './floor.ts';

export async function appliedSuite(bench: Bench): Promise<Section> {
  const randomFamilies = bench.settings.families ?? MAIN_FAMILIES;
  const random: Solved[] = [];
  const from: Solved[] = [];
  // Each game takes turns with a random one, since the machine's speed drifts.
  await bench.eachGame(APPLIED_FAMILIES, MAIN_SIZE, (game) =>
    bench.games.use(randomFamilies[from.length], game.agents, async (other) => {
      const timings = await bench.time([game, other].map(({ path }) => bench.solveCommand(path)));
      from.push(await bench.prove(await bench.check(game, timings[0])));
      random.push(await bench.check(other, timings[1]));
    }),
  );
  const usual = geometricMean(random.map(({ seconds }) => seconds));
  const ratios = from.map(({ seconds }) => seconds / usual);
  const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)];
  return {
    title: `Applied games, beside the ${figure(usual)} s of the random ones`,
    rows: from.map((solved, index) => ({
      family: solved.game.family,
      n: solved.game.agents,
      ddpstar: time(solved),
      'times the random games': figure(ratios[index]),
      'peak memory': megabytes(solved.peakBytes),
      'fell back': solved.result?.stats.fellBack ? 'yes' : '',
      answer: answerCell(solved),
    })),
    targets: [
      {
        goal: 'applied games at most 1.5 times the random ones (geometric mean)',
        measured: figure(mean),
        holds: mean <= 1.5,
        from,
      },
      {
        goal: 'no applied game above 5 times the random ones',
        measured: `${figure(worst)} (${from[ratios.indexOf(worst)].game.family})`,
        holds: worst <= 5,
        from,
      },
    ],
    asStated: bench.asStated(MAIN_SIZE),
  };
}

const SEEDS = { agents: 22, count: 20 };

/** One slow game in ten is a fault that a mean hides. */
export async function seedsSuite(bench: Bench): Promise<Section> {
  const { families = APPLIED_FAMILIES, seed: first } = bench.settings;
  const from: Solved[] = [];
  for (const family of families) {
    for (let seed = first; seed < first + SEEDS.count; seed++) {
      const solve = async (game: Game): Promise<Solved> =>
        bench.check(game, (await bench.time([bench.solveCommand(game.path)], 1))[0]);
      from.push(await bench.games.use(family, bench.size(SEEDS.agents), solve, seed));
    }
  }
  const usual = median(from.map(({ seconds }) => seconds));
  const worst = Math.max(...from.map(({ seconds }) => seconds)) / usual;
  return {
    title: `Applied games, ${SEEDS.count} seeds of each family`,
    rows: families.map((family) => {
      const own = from.filter(({ game }) => game.family === family);
      const times = own.map(({ seconds }) => seconds);
      return {
        family,
        n: own[0].game.agents,
        median: `${figure(median(times))} s`,
        slowest: `${figure(Math.max(...times))} s`,
        'its seed': first + times.indexOf(Math.max(...times)),
        'fell back': own.filter(({ result }) => result?.stats.fellBack).length,
      };
    }),
    targets: [
      {
        goal: `no game above 3 times the median of ${figure(usual)} s`,
        measured: figure(worst),
        holds: worst <= 3,
        from,
      },
    ],
    asStated: bench.asStated(SEEDS.agents),
  };
}
