import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Process, runCli } from '../support/processes.ts';
import { ROOT, textOf } from './pages.ts';

const reference = textOf('docs/commands.md');
const all = (pattern: RegExp, text: string): string[] => [...text.matchAll(pattern)].map(([, match]) => match);

test.concurrent('the reference is what --help says', async () => {
  const script = join(ROOT, 'scripts', 'command-reference.js');
  const { stdout, stderr } = await new Process(process.execPath, [script]).exited;
  expect(stderr).toBe('');
  expect(reference, 'run: node scripts/command-reference.js > docs/commands.md').toBe(stdout);
});

/** Read as a user would, by following the names of groups. */
function flagsOf(command: string): string[] {
  const sectionOf = (name: string): string => reference.split(`\n## ${name}\n`)[1].split('\n## ')[0];
  const [own, more = ''] = sectionOf(command).split('It also takes');
  const borrowed = more.split(', ').flatMap((item) => {
    const [, heading, source] = /"(.*)" of \[(\w+)/.exec(item) ?? [];
    const named = all(/`(--[\w-]+)/g, item);
    if (!heading) return named;
    const group = sectionOf(source).split(`**${heading}**`)[1].split('\n**')[0];
    return all(/^- `(--[\w-]+)/gm, group).filter((flag) => !named.includes(flag));
  });
  return [...all(/^- `(--[\w-]+)/gm, own), ...borrowed];
}

test.concurrent('it has every command with just its own flags, however the script shortens them', async () => {
  const commands = all(/^ {2}([a-z]+) /gm, (await runCli(['--help'])).stdout).filter((name) => name !== 'help');
  expect(all(/^## (.*)/gm, reference)).toEqual(commands);
  for (const command of commands) {
    const flags = all(/^ {2}(--[\w-]+)/gm, (await runCli([command, '--help'])).stdout);
    expect(flagsOf(command).toSorted(), command).toEqual(flags.toSorted());
  }
});
