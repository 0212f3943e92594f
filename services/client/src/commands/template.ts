import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { InputError } from '@ddpstar/game/errors';
import { layoutOfPath } from '@ddpstar/game/write/layouts';
import type { Command } from 'commander';
import { wholeNumber } from './arguments.ts';
import { exitOnInterrupt } from './exit-on-interrupt.ts';

export function addTemplateCommand(program: Command): void {
  program
    .command('template')
    .description('write a sheet that lists the coalitions, for you to fill in their values')
    .argument('<agents...>', "the agents' names")
    .option('--out <file>', 'a .csv, .tsv or .xlsx file, or - for standard output', '-')
    .option('--cost', 'the values will be costs')
    .option('--max-size <k>', 'list only coalitions of up to k agents', wholeNumber(1, MAX_AGENTS))
    .action(async (agents: string[], options: { out: string; cost?: boolean; maxSize?: number }) => {
      const layout = layoutOfPath(options.out) ?? 'csv';
      if (layout !== 'csv' && layout !== 'tsv' && layout !== 'xlsx') {
        throw new InputError(`${options.out}: a template is a .csv, .tsv or .xlsx file`);
      }
      const { writeTemplate } = await import('@ddpstar/game/write/write-game');
      exitOnInterrupt();
      await writeTemplate(agents, layout, options.out, options);
    });
}
