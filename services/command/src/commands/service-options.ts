import type { Role } from '@ddpstar/bus/nats/options';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { positiveNumber, wholeNumber } from './arguments.ts';
import { addNatsOptions, type NatsFlags } from './nats-options.ts';

export interface ProcessFlags {
  logLevel: string;
  stopTimeout: number;
}

export interface ServiceFlags extends ProcessFlags, NatsFlags {
  httpPort?: number;
  httpHost: string;
}

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'silent'];

/** An option that can also come from its variable: `--http-port` from DDPSTAR_HTTP_PORT. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`DDPSTAR_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Timers overflow past 24 days, and then fire at once. */
export function secondsBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    if (positiveNumber(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be from ${least} to ${most} seconds.`);
  };
}

export function addProcessOptions(command: Command): Command {
  return command
    .addOption(setting('--log-level <level>', 'the least level to log').choices(LOG_LEVELS).default('info'))
    .addOption(
      setting('--stop-timeout <seconds>', 'the longest that stopping may take before it is forced')
        .argParser(secondsBetween(0.1, 86_400))
        .default(5),
    );
}

export function addServiceOptions(command: Command, role: Exclude<Role, 'client'>): Command {
  addProcessOptions(command)
    .addOption(
      setting('--http-port <port>', 'serve /healthz, /readyz and /metrics; 0 picks a free port').argParser(
        wholeNumber(0, 65_535),
      ),
    )
    .addOption(setting('--http-host <address>', 'the address for those routes').default('127.0.0.1'));
  return addNatsOptions(command, role);
}
