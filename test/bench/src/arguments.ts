import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { positiveNumber, wholeNumber } from '@ddpstar/command/commands/arguments';
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { FAMILIES } from '@ddpstar/formats/generate';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { LISTED_FAMILIES } from './listed/families.ts';
import { SOLVERS } from './listed/solvers.ts';
import { PAIR_FAMILIES } from './pairs/families.ts';
import { bundled } from './processes.ts';
import type { Settings } from './settings.ts';
import { SUITES, type SuiteName } from './suites/index.ts';

const BAD_USAGE = 2;

export function parseArguments(): { suites: SuiteName[]; settings: Settings } {
  // npm runs scripts in the project's root, but paths are relative to where the command was typed.
  process.chdir(process.env.INIT_CWD ?? '.');
  const names = Object.keys(SUITES) as SuiteName[];
  const path = (text: string): string => resolve(text);
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ddpstar', 'games');
  const listed = [...LISTED_FAMILIES.keys()].join(', ');
  const paired = [...PAIR_FAMILIES.keys()].join(', ');
  const program = new Command('npm run bench --')
    .description('Times ddpstar beside its baselines, checks each answer, and prints Markdown.')
    .addArgument(
      new Argument('[suites...]', 'default: all but earlier, peer and listed-groups, which need their options').choices(
        names,
      ),
    )
    .option('--seed <number>', 'the seed of the games', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--runs <count>', 'runs of each quick process, of which the median counts', wholeNumber(1), 3)
    .option('--max-agents <n>', 'lower every larger size to this', wholeNumber(8, MAX_AGENTS), MAX_AGENTS)
    .addOption(new Option('--families <names...>', "in place of each suite's own").choices(FAMILIES))
    .option('--listed <games...>', `in place of each listed suite's own: files, or FAMILY:AGENTS with ${listed}`)
    .option(
      '--pairs <games...>',
      `the same for the pairwise suites, with ${paired}; add =SIZE, =LEAST-MOST or =modularity`,
    )
    .option('--groups <games...>', 'GAME=K: a listed game and its number of groups, for listed-groups', addCountedGame)
    .addOption(
      new Option('--solvers <names...>', 'time these beside listed, listed-groups and pairs').choices(
        Object.keys(SOLVERS),
      ),
    )
    .option('--peer <command>', 'another solver: {} stands for a .f64 game, and its last line is the optimum')
    .option('--cap <seconds>', 'stop a run of ddpstar or a baseline after this', positiveNumber, 120)
    .option('--peer-cap <seconds>', 'stop a run of the peer or a solver after this', positiveNumber, 60)
    .option('--hard-cap <seconds>', 'the time limit in listed-hard', positiveNumber, 600)
    .option('--verify-cap <seconds>', 'give up proving an answer optimal after this', positiveNumber, 20)
    .option('--games <folder>', 'where generated games are kept', path, cache)
    .option('--ddpstar <script>', 'time another build of the command', path, bundled('../../../dist/cli.js'))
    .option('--earlier <script>', "an earlier version's command, to time beside this one", path)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : BAD_USAGE))
    .parse();

  const settings = program.opts<Settings>();
  const byOption: Partial<Record<SuiteName, boolean>> = {
    earlier: settings.earlier !== undefined,
    peer: settings.peer !== undefined,
    'listed-groups': settings.groups !== undefined,
  };
  const chosen = program.args.length > 0 ? program.args : names.filter((name) => !(name in byOption));
  const suites = names.filter((name) => chosen.includes(name) || byOption[name]);
  if (suites.includes('listed-groups') && !settings.groups) program.error('error: listed-groups needs --groups GAME=K');
  if (suites.includes('earlier') && !settings.earlier) program.error('error: earlier needs --earlier SCRIPT');
  if (suites.includes('peer') && !settings.peer?.includes('{}')) {
    program.error("error: the peer suite needs --peer 'COMMAND {}', where {} stands for the game's file");
  }
  return { suites, settings };
}

function addCountedGame(text: string, earlier: Settings['groups'] = []): Settings['groups'] {
  const [, source, count] = /^(.+)=([1-9]\d*)$/.exec(text) ?? [];
  if (!source) throw new InvalidArgumentError('Give a game and its number of groups, as in routes.csv=8.');
  return [...earlier, { source, count: Number(count) }];
}
