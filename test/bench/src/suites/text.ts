// Games that come as text.
import { createReadStream } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { answerCell, type Bench, type Solved } from '../bench.ts';
import { settle, valuesAt, type Game } from '../games.ts';
import { figure, megabytes, ratio, time, type Section } from '../report.ts';
import { provedRace } from './floor.ts';
import { memoryTarget, perCoalition } from './size.ts';

const FAMILY = 'uniform';
const LIST_SIZE = 24;
/** Start-up is brief and noisy, so it gets more runs. */
const START_UP_RUNS_FACTOR = 3;

export function startUpSuite(bench: Bench): Promise<Section> {
  return bench.games.use(FAMILY, 4, async (game) => {
    const path = join(bench.games.scratch, 'small.csv');
    await writeFile(path, await keyedCsv(game));
    const commands = [{ file: process.execPath, args: ['-e', '0'] }, bench.solveCommand(path)];
    const [node, timing] = await bench.time(commands, START_UP_RUNS_FACTOR * bench.settings.runs);
    const solved = await bench.prove(await bench.check(game, timing), 'recurrence');
    const above = solved.seconds - node.seconds;
    const goal = 'a 4-agent CSV at most 0.4 s above `node -e 0`';
    return {
      title: 'Start-up',
      rows: [
        {
          '`node -e 0`': time(node),
          'ddpstar, 4-agent CSV': time(solved),
          'peak memory': megabytes(solved.peakBytes),
          answer: answerCell(solved),
        },
      ],
      targets: [{ goal, measured: `${figure(above)} s`, holds: above <= 0.4, from: [solved] }],
      asStated: true,
    };
  });
}

async function keyedCsv(game: Game): Promise<string> {
  const values = await valuesAt(game, [...Array(2 ** game.agents).keys()]);
  const names = [...'ABCD'];
  const rows = values.map((value, mask) => `"${names.filter((_, agent) => (mask >> agent) & 1).join()}",${value}\n`);
  return `coalition,value\n${rows.slice(1).join('')}`;
}

export async function listSuite(bench: Bench): Promise<Section> {
  const rows: Section['rows'] = [];
  const from: Solved[] = [];
  for (const size of [bench.size(LIST_SIZE) - 2, bench.size(LIST_SIZE)]) {
    await bench.games.use(FAMILY, size, async (game) => {
      const { solved: binary } = await provedRace(bench, game);
      const solved = await solveAsList(bench, binary);
      from.push(solved);
      rows.push({
        values: `2^${size}`,
        'from .f64': time(binary),
        'from a list': time(solved),
        'more per value': `${figure((1e9 * (solved.seconds - binary.seconds)) / 2 ** size)} ns`,
        'peak memory': megabytes(solved.peakBytes),
        answer: answerCell(solved),
      });
    });
  }
  const [small, large] = from.map(perCoalition);
  const linear = {
    goal: 'a list 4 times as long takes at most 1.5 times as long per value',
    measured: ratio(large, small),
    holds: large.seconds <= 1.5 * small.seconds,
    from,
  };
  const targets = [linear, memoryTarget('a list', from)];
  return { title: 'A list with one value a line', rows, targets, asStated: bench.size(LIST_SIZE) === LIST_SIZE };
}

async function solveAsList(bench: Bench, reference: Solved): Promise<Solved> {
  const path = join(bench.games.scratch, 'list.txt');
  await writeFile(path, lines(reference.game));
  await settle(path);
  const [timing] = await bench.time([bench.solveCommand(path)]);
  await rm(path);
  return bench.match(timing, reference);
}

async function* lines(game: Game): AsyncGenerator<string> {
  for await (const bytes of createReadStream(game.path) as AsyncIterable<Buffer>) {
    yield `${new Float64Array(new Uint8Array(bytes).buffer).join('\n')}\n`;
  }
}
