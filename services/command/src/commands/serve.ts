import { createRequire } from 'node:module';
import type { Command } from 'commander';
import { wholeNumber } from './arguments.ts';
import { byteSize } from './nats-options.ts';
import { addServiceOptions, secondsBetween, type ServiceFlags, setting } from './service-options.ts';

export interface Limits {
  maxUpload: number;
  maxSeconds: number;
  maxCallerJobs: number;
  maxOpenJobs: number;
  maxRunningJobs: number;
  maxStored: number;
  keepResults: number;
}

export interface ServeFlags extends ServiceFlags, Limits {
  port: number;
  host: string;
  tokens?: string;
  functions?: string;
  threads?: number;
  memory?: number;
}

const MOST_SECONDS = 20 * 86_400;

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('serve the page and the HTTP API; with --nats, as a gateway to a cluster')
    .addOption(setting('--port <port>', 'the port; 0 picks a free one').argParser(wholeNumber(0, 65_535)).default(8080))
    .addOption(setting('--host <address>', 'the address; any but loopback needs --tokens').default('127.0.0.1'))
    .addOption(setting('--tokens <file>', 'who may call, with one name,token to a line'))
    .addOption(setting('--functions <dir>', 'the folder of value functions that callers may name'))
    .addOption(setting('--threads <count>', 'threads of one job (default: all cores)').argParser(wholeNumber(1, 256)));
  const seconds = secondsBetween(0.1, MOST_SECONDS);
  const limits: [flags: string, help: string, parse: (text: string) => number, byDefault?: string][] = [
    ['--max-upload <size>', 'the largest upload', byteSize, '64MiB'],
    ['--max-seconds <seconds>', 'the longest that a job may run', seconds, '600'],
    ['--max-caller-jobs <count>', 'unfinished jobs of one caller', wholeNumber(1), '10'],
    ['--max-open-jobs <count>', 'unfinished jobs of all callers', wholeNumber(1), '100'],
    ['--max-running-jobs <count>', 'jobs that this process works on at once', wholeNumber(1), '2'],
    ['--max-stored <size>', 'room for the uploads and results of all jobs', byteSize, '2GiB'],
    ['--keep-results <seconds>', 'how long a finished job is kept; with --nats the barrier decides', seconds, '86400'],
    ['--memory <size>', 'past this, work is stopped to save the server (default: 3/4 of the memory)', byteSize],
  ];
  for (const [flags, help, parse, byDefault] of limits) {
    const option = setting(flags, help).argParser(parse).helpGroup('Limits:');
    command.addOption(byDefault === undefined ? option : option.default(parse(byDefault), byDefault));
  }
  addServiceOptions(command, 'gateway').action(async (flags: ServeFlags) => {
    // A bundle of its own, which no other command has to load.
    const { serve } = createRequire(import.meta.url)('./serve.cjs') as { serve: (flags: ServeFlags) => Promise<void> };
    await serve(flags);
  });
}
