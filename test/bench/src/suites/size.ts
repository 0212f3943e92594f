// How time and memory follow the size of the game.
import { tableBytes } from '@ddpstar/game/limits';
import { answerCell, type Bench, type Solved } from '../bench.ts';
import { figure, megabytes, ratio, time, type Section, type Target } from '../report.ts';
import { MAIN_FAMILIES, MAIN_SIZE, provedRace, raceRow } from './floor.ts';
import { TIED_FAMILIES, TIED_SIZE } from './recurrence.ts';

const GROWTH = { to: 28, steps: [6, 3, 0] };
const LARGEST_SIZE = 30;

export async function growthSuite(bench: Bench): Promise<Section> {
  const rows: Section['rows'] = [];
  const targets: Target[] = [];
  for (const family of bench.settings.families ?? ['uniform', 'agent-uniform']) {
    const from: Solved[] = [];
    for (const fewer of GROWTH.steps) {
      const size = bench.size(GROWTH.to) - fewer;
      const race = await bench.games.use(family, size, (game) => provedRace(bench, game));
      rows.push({ ...raceRow(race), 'per coalition': `${figure(1e9 * perCoalition(race.solved).seconds)} ns` });
      from.push(race.solved);
    }
    const [small, large] = [from[0], from[from.length - 1]];
    targets.push({
      goal: `time per coalition on ${family} at most 1.5 times higher at n = ${large.game.agents} than at ${small.game.agents}`,
      measured: ratio(perCoalition(large), perCoalition(small)),
      holds: perCoalition(large).seconds <= 1.5 * perCoalition(small).seconds,
      from,
    });
  }
  return { title: 'Growth', rows, targets, asStated: bench.asStated(GROWTH.to) };
}

export function perCoalition(solved: Solved): Solved {
  return { ...solved, seconds: solved.seconds / 2 ** solved.game.agents };
}

export async function largestSuite(bench: Bench): Promise<Section> {
  const races = await bench.eachGame(['uniform'], LARGEST_SIZE, (game) => provedRace(bench, game, 1));
  return {
    title: 'The largest game',
    rows: races.map(raceRow),
    targets: races.map(({ solved }) => ({
      goal: `${solved.game.family} at n = ${solved.game.agents} in under a minute`,
      measured: time(solved),
      holds: solved.seconds < 60,
      from: [solved],
    })),
    asStated: bench.asStated(LARGEST_SIZE),
  };
}

/** Covers every default solve of the earlier suites too. */
export async function memorySuite(bench: Bench): Promise<Section> {
  await bench.eachGame(MAIN_FAMILIES, MAIN_SIZE, (game) => bench.race(game));
  await bench.eachGame(TIED_FAMILIES, TIED_SIZE, (game) => bench.race(game));
  const all = [...bench.races.values()].map(({ solved }) => solved);
  return {
    title: 'Peak memory of the default algorithm',
    rows: all.map((solved) => ({
      family: solved.game.family,
      n: solved.game.agents,
      table: megabytes(tableBytes(solved.game.agents)),
      allowed: megabytes(allowedBytes(solved)),
      'peak memory': megabytes(solved.peakBytes),
      answer: answerCell(solved),
    })),
    targets: [memoryTarget('default algorithm', all)],
    asStated: bench.asStated(MAIN_SIZE),
  };
}

export function memoryTarget(work: string, from: Solved[]): Target {
  const share = (solved: Solved): number => (solved.peakBytes ?? Infinity) / allowedBytes(solved);
  const worst = from.reduce((one, other) => (share(other) > share(one) ? other : one));
  const { family, agents } = worst.game;
  return {
    goal: `${work}: peak memory at most 1.3 times the table, plus 200 MB`,
    measured: `${megabytes(worst.peakBytes)} of ${megabytes(allowedBytes(worst))} (${family}, n = ${agents})`,
    holds: share(worst) <= 1,
    from,
  };
}

function allowedBytes({ game }: Solved): number {
  return 1.3 * tableBytes(game.agents) + 200e6;
}
