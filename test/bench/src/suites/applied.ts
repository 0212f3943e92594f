import { APPLIED_FAMILIES } from '@ddpstar/formats/generate-applied';
import type { Bench, Solved } from '../bench.ts';
import type { Game } from '../games.ts';
import { geometricMean, median } from '../measure.ts';
import { figure, type Section } from '../report.ts';
import { MAIN_FAMILIES, MAIN_SIZE, provedRace, raceRow } from './floor.ts';

export async function appliedSuite(bench: Bench): Promise<Section> {
  const random = (await bench.eachGame(MAIN_FAMILIES, MAIN_SIZE, (game) => bench.race(game))).map(
    ({ solved }) => solved,
  );
  const races = await bench.eachGame(APPLIED_FAMILIES, MAIN_SIZE, (game) => provedRace(bench, game));
  const usual = geometricMean(random.map(({ seconds }) => seconds));
  const ratios = races.map(({ solved }) => solved.seconds / usual);
  const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)];
  const from = [...races.map(({ solved }) => solved), ...random];
  return {
    title: 'Applied games, beside the geometric mean of the random ones',
    rows: races.map((race, index) => ({
      ...raceRow(race),
      'times the random games': figure(ratios[index]),
      'fell back': race.solved.result?.stats.fellBack ? 'yes' : '',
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
