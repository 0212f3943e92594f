import { InputError } from '@ddpstar/game/errors';
import { OPTION_NAMES, optionsIn } from '@ddpstar/game/options';
import type { Quota } from '@ddpstar/game/vote';
import { Option, type Command } from 'commander';
import type { NatsServer, SolveOptions } from '@ddpstar/library/options';
import type { Run } from '@ddpstar/library/run';
import { checkOutputs, deliver, tellingInfeasible, type OutputFlags } from '../terminal/deliver.ts';
import { callsNotice } from '../terminal/progress-bar.ts';
import { titleOf } from '../terminal/title.ts';
import { attended, showReading, type Attendance, type EarlyEnd } from './attended.ts';
import { addFlags, pickOptions } from './flags.ts';
import { addNatsOptions, natsOptionsOf, type NatsFlags } from './nats-options.ts';
import { addOutputOptions } from './output-options.ts';
import { readParams } from './params.ts';
import { addReadOptions, addRuleOptions } from './read-options.ts';

type Flags = Omit<SolveOptions, 'nats' | 'params'> &
  OutputFlags &
  NatsFlags & { function?: string; params?: string; detach?: boolean };

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('find the best coalition structure, and payoffs')
    .argument('[game]', 'a table, - for standard input, or a value function (.js, .py or a program)')
    .action((path: string | undefined, flags: Flags) => tellingInfeasible(flags, solveCommand(path, flags)));
  addFlags(command, optionsIn('solving'));
  addRuleOptions(command);
  const [params, ...evaluation] = optionsIn('function');
  addFlags(command, [params], 'Value functions:');
  command.addOption(
    new Option('--function <name>', 'a function installed on the replicas, instead of a game').helpGroup(
      'Value functions:',
    ),
  );
  addFlags(command, evaluation, 'Value functions:');
  addOutputOptions(addFlags(command, optionsIn('output'), 'Output:'));
  command.addOption(
    new Option('--show-reading', 'say on standard error how the game was read')
      .env('DDPSTAR_SHOW_READING')
      .helpGroup('Output:'),
  );
  command.addOption(new Option('--detach', "print the job's id and leave it running").helpGroup('NATS:'));
  addNatsOptions(addReadOptions(command), 'client');
}

async function solveCommand(path: string | undefined, flags: Flags): Promise<void> {
  const { detach, report, csv, cover } = flags;
  const name = path ?? flags.function;
  if (name === undefined || (path !== undefined && flags.function !== undefined)) {
    throw new InputError('give one game: a file, or --function NAME with --nats URL');
  }
  if (flags.quota !== undefined && (detach || path === undefined)) {
    throw new InputError(
      `${detach ? '--detach' : '--function'} does not apply to a vote: it is counted here, from its table, and is no job`,
    );
  }
  if (detach && !flags.nats) throw new InputError('--detach needs --nats URL: an embedded run ends with its process');
  if (detach && (report ?? csv ?? cover) !== undefined) {
    throw new InputError(
      '--detach writes no files: give --report or --csv to "ddpstar result", and run --cover attached',
    );
  }
  checkOutputs([report, csv, cover, flags.json ? '-' : undefined], [path, flags.params, flags.rules]);
  const options = solveOptionsOf(flags);
  if (flags.quota !== undefined) return countVote(name, { ...options, quota: flags.quota }, flags);
  const { runGame } = await import('@ddpstar/library/run');

  const tell = async ({ job, result, readAs, pairs }: Run, signal: AbortSignal): Promise<void> => {
    if (result) await deliver(result, flags, { title: titleOf(name, flags.params), readAs, pairs }, signal);
    else console.log(flags.json ? JSON.stringify({ job }) : job);
  };
  const solve = ({ signal, onProgress, note }: Attendance, { wrapUp, deliverIfStopped }: EarlyEnd): Promise<Run> => {
    if (path !== undefined) showReading(path, onProgress);
    let submitted: string | undefined;
    const onSubmitted = (id: string): void => note(`Submitted as job ${(submitted = id)}.`);
    // A broker that is out of reach does not hold up the exit, so the cancelling may never arrive.
    const warn = (): unknown =>
      submitted && note(`The job may still be running: "ddpstar cancel ${submitted}" stops it.`);
    process.once('exit', warn);
    const onCalls = (calls: string): void => note(callsNotice(calls));
    const onEnd = (run: Run): Promise<void> => {
      submitted = undefined;
      return deliverIfStopped(() => tell(run, signal));
    };
    const control = { detach, onSubmitted: detach ? undefined : onSubmitted, wrapUp, onEnd, onCalls };
    return runGame(path ?? { function: name }, { ...options, signal, onProgress }, control).finally(() =>
      process.off('exit', warn),
    );
  };
  // The options that rule out --time-limit have no best structure so far either.
  const run = await attended(solve, { canEndEarly: !flags.grandCoalition && cover === undefined });
  await attended(({ signal }) => tell(run, signal));
}

async function countVote(path: string, options: SolveOptions & { quota: Quota }, flags: Flags): Promise<void> {
  const { runVote } = await import('@ddpstar/library/vote');
  const { result, readAs } = await attended(({ signal, onProgress, note }) => {
    if (flags.nats) note('A vote needs no replicas, so it is counted here and nothing is sent to NATS.');
    if (path !== '-') onProgress({ phase: 'payoffs', detail: 'counting the groups that win' });
    return runVote(path, { ...options, signal });
  });
  await attended(({ signal }) => deliver(result, flags, { title: titleOf(path, undefined), readAs }, signal));
}

function solveOptionsOf(flags: Flags): SolveOptions {
  const nats: NatsServer | undefined = flags.nats ? natsOptionsOf(flags) : undefined;
  const params = flags.params === undefined ? undefined : readParams(flags.params);
  return { ...pickOptions(flags, OPTION_NAMES), nats, params };
}
