// Prints docs/commands.md from the built command's --help: node scripts/command-reference.js > docs/commands.md
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { root } from './run.js';

const INTRODUCTION = `# Commands

This is what \`ddpstar COMMAND --help\` says. A flag marked † can also come from a variable, as \`--nats-user\` from
\`DDPSTAR_NATS_USER\`.`;

/** The usage line, and each heading's entries as [term, text]. */
async function helpOf(...command) {
  const { stdout } = await promisify(execFile)(process.execPath, [join(root, 'dist', 'cli.js'), ...command, '--help']);
  const [usage, , ...sections] = stdout.trim().split('\n\n');
  const groups = sections.map((section) => {
    const [heading, ...lines] = section.replace(/\n {3,}/g, ' ').split('\n');
    return [heading.replace(/:$/, ''), lines.map((line) => line.trim().split(/ {2,}/))];
  });
  return { usage: usage.replace(/^Usage: | \[options\]/g, ''), groups };
}

const nameOf = (term) => /--[\w-]+/.exec(term)[0];
const escaped = (text) => text.replace(/[*_<]/g, '\\$&');

function entry([term, text]) {
  const variable = `env: DDPSTAR_${nameOf(term).slice(2).replaceAll('-', '_').toUpperCase()})`;
  const plain = text.replace(` (${variable}`, '').replace(`, ${variable}`, ')').replaceAll('"', '');
  return `\`${term}\`${text.includes(variable) ? '†' : ''}: ${escaped(plain)}`;
}

/** Flags that an earlier command has in the same words are only named, by their group where that is shorter. */
function section(name, description, { usage, groups }, earlier) {
  const flags = groups
    .filter(([heading]) => heading !== 'Arguments')
    .map(([heading, entries]) => [heading, entries.filter(([term]) => nameOf(term) !== '--help').map(entry)]);
  const left = new Set(flags.flatMap(([, entries]) => entries));
  const repeated = [];
  for (const { command, heading, entries } of earlier) {
    const lacking = entries.filter((each) => !left.has(each)).map((each) => `\`${nameOf(each)}\``);
    if (heading === 'Options' || entries.length < 3 || lacking.length > 1) continue;
    repeated.push(`"${heading}" of [${command}](#${command})${lacking.length > 0 ? ` without ${lacking[0]}` : ''}`);
    for (const each of entries) left.delete(each);
  }
  for (const each of earlier.flatMap(({ entries }) => entries))
    if (left.delete(each)) repeated.push(`\`${nameOf(each)}\``);

  const own = flags.map(([heading, entries]) => ({
    command: name,
    heading,
    entries: entries.filter((each) => left.has(each)),
  }));
  earlier.push(...own);
  return [
    `## ${name}`,
    `\`${usage}\`: ${escaped(description)}.`,
    ...own
      .filter(({ entries }) => entries.length > 0)
      .flatMap(({ heading, entries }) => [
        ...(heading === 'Options' ? [] : [`**${heading}**`]),
        entries.map((each) => `- ${each}`).join('\n'),
      ]),
    ...(repeated.length > 0 ? [`It also takes ${repeated.join(', ')}.`] : []),
  ];
}

const commands = new Map((await helpOf()).groups)
  .get('Commands')
  .map(([term, description]) => [term.split(' ')[0], description])
  .filter(([name]) => name !== 'help');
const helps = await Promise.all(commands.map(([name]) => helpOf(name)));
const earlier = [];
const sections = commands.flatMap(([name, description], at) => section(name, description, helps[at], earlier));
const filepath = join(root, 'docs', 'commands.md');
process.stdout.write(
  await format([INTRODUCTION, ...sections].join('\n\n'), { ...(await resolveConfig(filepath)), filepath }),
);
