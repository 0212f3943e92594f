import { blameAddressSpace } from '@ddpstar/game/address-space';
import { InfeasibleError, messageOf } from '@ddpstar/game/errors';
import { printable } from '@ddpstar/game/text';
import { Command, CommanderError } from 'commander';
import { withinAddressSpace } from './relaunch.ts';

declare const DDPSTAR_VERSION: string;

const EXIT = { done: 0, failed: 1, badInput: 2, infeasible: 3, interrupted: 130 };

const program = new Command('ddpstar')
  .description('Finds who should work with whom, and how to share the gain.')
  .version(DDPSTAR_VERSION)
  .showHelpAfterError('(add --help for the options)')
  .configureOutput({ outputError: (text, write) => write(forTerminal(text)) })
  .exitOverride();

const COMMANDS = new Map<string, () => Promise<(program: Command) => void>>([
  ['solve', async () => (await import('./commands/solve.ts')).addSolveCommand],
  ['verify', async () => (await import('./commands/verify.ts')).addVerifyCommand],
  ['explain', async () => (await import('./commands/explain.ts')).addExplainCommand],
  ['convert', async () => (await import('./commands/convert.ts')).addConvertCommand],
  ['template', async () => (await import('./commands/template.ts')).addTemplateCommand],
  ['generate', async () => (await import('./commands/generate.ts')).addGenerateCommand],
  ['plan', async () => (await import('./commands/plan.ts')).addPlanCommand],
  ['serve', async () => (await import('./commands/serve.ts')).addServeCommand],
  ['jobs', async () => (await import('./commands/jobs.ts')).addJobCommands],
  ['cluster', async () => (await import('./commands/cluster.ts')).addClusterCommand],
  ['agent', async () => (await import('./commands/agent.ts')).addAgentCommand],
  ['barrier', async () => (await import('./commands/barrier.ts')).addBarrierCommand],
]);

/** Defining all commands takes as long as solving a small game, so one that is named is defined alone. */
async function run(): Promise<void> {
  const named = COMMANDS.get(process.argv[2]);
  for (const load of named ? [named] : COMMANDS.values()) (await load())(program);
  await program.parseAsync();
}

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`ddpstar: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? (process.exitCode ?? EXIT.done) : EXIT.failed);
});

// If nothing is left to wait for, Node exits, and a command that never finished must not pass for done.
const stalled = (): void => void (process.exitCode = report(new Error('the command stalled before its end')));
process.once('beforeExit', stalled);
void withinAddressSpace(run)
  .catch((error: unknown) => (process.exitCode = report(blameAddressSpace(error))))
  .finally(() => process.off('beforeExit', stalled));

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  console.error(`ddpstar: ${forTerminal(messageOf(error))}`);
  if (error instanceof Error && error.name === 'AbortError') return EXIT.interrupted;
  if (error instanceof InfeasibleError) return EXIT.infeasible;
  // By its name, since the bundle of `serve` has its own copy of the class.
  return (error as Error | null)?.name === 'InputError' ? EXIT.badInput : EXIT.failed;
}

/** Errors repeat what was typed, and a mistyped option or a misplaced URL may hold a password. */
function forTerminal(message: string): string {
  const withoutSecrets = message.replace(/(unknown option '[^=']*)=.*'/, "$1'").replace(/:\/\/\S*@/g, '://***@');
  return withoutSecrets.split('\n').map(printable).join('\n');
}
