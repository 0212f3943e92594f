// The suites that set ddpstar beside a slow exact method.
import { answerCell, type Baseline, type Bench, type Solved } from '../bench.ts';
import type { Game } from '../games.ts';
import type { Timing } from '../measure.ts';
import { megabytes, ratio, time, type Section, type Target } from '../report.ts';

export const TIED_SIZE = 22;
export const TIED_FAMILIES = ['size-only', 'threshold', 'convex'];
/** The tied games, whose recurrence has been run already, and the random ones with many and with few synergies. */
const COVER_FAMILIES = ['uniform', 'agent-uniform', ...TIED_FAMILIES];
/** HiGHS takes tens of seconds here, and far longer with each agent more. */
const INTEGER_PROGRAM_SIZE = 15;

interface Pair {
  solved: Solved;
  baseline: Timing;
}

export async function tiesSuite(bench: Bench): Promise<Section> {
  const pairs = await bench.eachGame(TIED_FAMILIES, TIED_SIZE, (game) => defaultBeside(bench, 'recurrence', game));
  return {
    title: 'Games full of ties, beside the plain recurrence',
    rows: pairs.map((pair) => row(pair, 'recurrence')),
    targets: pairs.map((pair) => speedUp(pair, 'default algorithm', 8)),
    asStated: bench.asStated(TIED_SIZE),
  };
}

export async function coverSuite(bench: Bench): Promise<Section> {
  const pairs = await bench.eachGame(COVER_FAMILIES, TIED_SIZE, async (game) => {
    const [timing] = await bench.time([bench.solveCommand(game.path, '--algorithm', 'ddp-star')]);
    const solved = await bench.prove(await bench.check(game, timing), 'recurrence');
    return { solved, baseline: await bench.baseline('recurrence', game) };
  });
  return {
    title: 'The whole cover (`--algorithm ddp-star`), beside the plain recurrence',
    rows: pairs.map((pair) => row(pair, 'recurrence')),
    targets: pairs.map((pair) => speedUp(pair, 'whole cover', pair.solved.game.family === 'convex' ? 3 : 5)),
    asStated: bench.asStated(TIED_SIZE),
  };
}

export async function highsSuite(bench: Bench): Promise<Section> {
  const pairs = await bench.eachGame(['ndcs', 'agent-uniform'], INTEGER_PROGRAM_SIZE, (game) =>
    defaultBeside(bench, 'integer-program', game),
  );
  const rows = pairs.map((pair) => row(pair, 'HiGHS'));
  return { title: 'Beside HiGHS as an integer program', rows, targets: [], asStated: true };
}

async function defaultBeside(bench: Bench, name: Baseline, game: Game): Promise<Pair> {
  const { solved } = await bench.race(game);
  return { solved: await bench.prove(solved, name), baseline: await bench.baseline(name, game) };
}

function row({ solved, baseline }: Pair, name: string): Section['rows'][number] {
  return {
    family: solved.game.family,
    n: solved.game.agents,
    [name]: time(baseline),
    ddpstar: time(solved),
    'times faster': ratio(baseline, solved),
    'peak memory': megabytes(solved.peakBytes),
    answer: answerCell(solved),
  };
}

function speedUp({ solved, baseline }: Pair, work: string, least: number): Target {
  return {
    goal: `${work} on ${solved.game.family} at least ${least} times faster than the recurrence`,
    measured: ratio(baseline, solved),
    holds: baseline.seconds >= least * solved.seconds,
    from: [solved],
  };
}
