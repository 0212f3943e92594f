import { messageOf } from '@ddpstar/game/errors';
import { availableThreads } from '@ddpstar/game/machine';
import { Bench } from './bench.ts';
import { parseArguments } from './arguments.ts';
import { hardware, markdownTable, targetRows, type Section } from './report.ts';
import { SUITES } from './suites/index.ts';

// Exit handlers end the child processes and remove the scratch files, and a signal alone would skip them.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));
process.stdout.on('error', () => process.exit(1));

const { suites, settings } = parseArguments();
const bench = new Bench(settings);
const sections: Section[] = [];
const failures: Section['rows'] = [];

console.log(`# ddpstar benchmark\n\n${hardware(availableThreads())}.`);
console.log(
  `Seed ${settings.seed}. Whole processes: the median of ${settings.runs}; slow ones and jobs over NATS run once.`,
);

for (const name of suites) {
  console.error(`${name} (${Math.round(process.uptime())} s in)`);
  try {
    const section = await SUITES[name](bench);
    console.log(`\n## ${section.title}\n\n${markdownTable(section.rows)}`);
    sections.push(section);
  } catch (error) {
    failures.push({ target: `the ${name} suite`, measured: messageOf(error), verdict: '**failed**' });
  }
}

// Judged last, since a later suite can show an earlier answer to be wrong.
const verdicts = [...sections.flatMap(targetRows), ...failures];
if (verdicts.length > 0) console.log(`\n## Targets\n\n${markdownTable(verdicts)}`);
console.error(`done in ${Math.round(process.uptime())} s`);
if (failures.length > 0 || bench.answers.some(({ fault }) => fault)) process.exitCode = 1;
