import { answerCell, type Bench, type Solved } from '../bench.ts';
import { valuesAt, type Game } from '../games.ts';
import { megabytes, ratio, time, type Section } from '../report.ts';

const SIZE = 22;
const FAMILIES = ['uniform', 'agent-uniform', 'convex'];
const UNSTABLE_FAMILIES = [
  'uniform',
  'ndcs',
  'exponential',
  'agent-uniform',
  'purchasing',
  'teams',
  'power-plant',
  'trucks',
  'voting',
];

interface Entry {
  rule: string;
  /** The most that it may take, in default solves. */
  most: number;
  solved: Solved;
  usual: Solved;
}

export async function payoffsSuite(bench: Bench): Promise<Section> {
  const entries = (await bench.eachGame(FAMILIES, SIZE, (game) => measureRules(bench, game))).flat();
  return {
    title: 'Payoff rules with `--grand-coalition`, beside the default solve',
    rows: entries.map(({ rule, solved, usual }) => ({
      family: solved.game.family,
      n: solved.game.agents,
      rule,
      default: time(usual),
      'with the rule': time(solved),
      'times as long': ratio(solved, usual),
      'peak memory': megabytes(solved.peakBytes),
      answer: answerCell(solved),
    })),
    targets: entries.map(({ rule, most, solved, usual }) => ({
      goal: `${rule} on ${solved.game.family} at most ${most} times the default solve`,
      measured: ratio(solved, usual),
      holds: solved.seconds <= most * usual.seconds,
      from: [solved, usual],
    })),
    asStated: bench.asStated(SIZE),
  };
}

/** Where the core is empty, these rules apply to the cover. */
export async function emptyCoreSuite(bench: Bench): Promise<Section> {
  const rules = ['least-core', 'nucleolus'];
  const rows = await bench.eachGame(UNSTABLE_FAMILIES, SIZE, async (game) => {
    const commands = ['weak-least-core', ...rules].map((rule) => bench.solveCommand(game.path, '--payoff', rule));
    const answers: Solved[] = [];
    for (const timing of await bench.time(commands)) answers.push(await bench.check(game, timing));
    const [usual, ...others] = answers;
    const cellOf = (solved: Solved): string =>
      solved.fault
        ? answerCell(solved)
        : ratio(solved, usual) + (solved.result?.stats.synergyCoalitions ? ' (whole cover)' : '');
    return {
      family: game.family,
      n: game.agents,
      core: usual.result?.coreNonEmpty ? 'not empty' : 'empty',
      default: time(usual),
      ...Object.fromEntries(rules.map((rule, index) => [`${rule}, times as long`, cellOf(others[index])])),
    };
  });
  return { title: 'Payoff rules where the core is empty', rows, targets: [], asStated: bench.asStated(SIZE) };
}

async function measureRules(bench: Bench, game: Game): Promise<Entry[]> {
  const { solved: usual } = await bench.race(game);
  const rules = [
    // Without an imputation there is no nucleolus. The prenucleolus takes the same steps.
    { rule: (await hasImputation(game)) ? 'nucleolus' : 'prenucleolus', most: 10 },
    { rule: 'shapley', most: 2 },
  ];
  const timings = await bench.time(
    rules.map(({ rule }) => bench.solveCommand(game.path, '--grand-coalition', '--payoff', rule)),
  );
  const entries: Entry[] = [];
  for (const [index, rule] of rules.entries()) {
    entries.push({ ...rule, usual, solved: await bench.prove(await bench.check(game, timings[index])) });
  }
  return entries;
}

async function hasImputation(game: Game): Promise<boolean> {
  const singletons = Array.from({ length: game.agents }, (_, agent) => 2 ** agent);
  const [together, ...alone] = await valuesAt(game, [2 ** game.agents - 1, ...singletons]);
  return together >= alone.reduce((total, value) => total + value);
}
