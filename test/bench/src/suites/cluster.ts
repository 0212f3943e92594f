// The suites that run over a real nats-server.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { tableBytes } from '@ddpstar/game/limits';
import { answerCell, type Bench, type Solved } from '../bench.ts';
import { withCluster } from '../cluster.ts';
import type { CallCost } from '../functions/slow-table.ts';
import { figure, megabytes, ratio, time, type Section } from '../report.ts';
import { MAIN_SIZE, provedRace } from './floor.ts';

const FAMILY = 'agent-uniform';
/** The counters also take in the rounds' messages, acknowledgements and heartbeats. */
const OTHER_TRAFFIC = 0.05;

export function brokerSuite(bench: Bench): Promise<Section> {
  return bench.games.use(FAMILY, bench.size(MAIN_SIZE), async (game) => {
    const { solved: embedded } = await provedRace(bench, game);
    const [timing, traffic] = await withCluster(bench, 2, async (cluster) => {
      const [timed] = await bench.time([bench.solveCommand(game.path, '--nats', cluster.url)], 1);
      return [timed, await cluster.traffic()] as const;
    });
    const solved = await bench.match(timing, embedded);
    const table = tableBytes(game.agents);
    return {
      title: 'A table over NATS, with two replicas',
      rows: [
        {
          family: game.family,
          n: game.agents,
          table: megabytes(table),
          'into the broker': megabytes(traffic.in),
          'out of it': megabytes(traffic.out),
          'over NATS': time(solved),
          embedded: time(embedded),
          answer: answerCell(solved),
        },
      ],
      targets: (['in', 'out'] as const).map((direction) => ({
        goal: `the table crosses the broker ${direction} once, with ${100 * OTHER_TRAFFIC}% for all other messages`,
        measured: `${(traffic[direction] / table).toFixed(3)} tables`,
        holds: traffic[direction] <= (1 + OTHER_TRAFFIC) * table,
        from: [solved],
      })),
      asStated: game.agents === MAIN_SIZE,
    };
  });
}

const SCALING_SIZE = 12;
const SCALINGS = [
  { work: 'waits 15 ms', cost: { waitMilliseconds: 15 }, replicas: 6, least: 4.8 },
  { work: 'is CPU-bound', cost: { steps: 3e6 }, replicas: 2, least: 1.8 },
];

export function scalingSuite(bench: Bench): Promise<Section> {
  return bench.games.use(FAMILY, bench.size(SCALING_SIZE), async (game) => {
    const reference = await bench.prove((await bench.race(game)).solved, 'recurrence');
    const asStated = game.agents === SCALING_SIZE;
    const section: Section = { title: 'Adding one-thread replicas', rows: [], targets: [], asStated };
    for (const { work, cost, replicas, least } of SCALINGS) {
      const one = await solveOnReplicas(bench, reference, cost, 1);
      const many = await solveOnReplicas(bench, reference, cost, replicas);
      for (const [count, solved] of [[1, one] as const, [replicas, many] as const]) {
        section.rows.push({
          'value function': work,
          n: game.agents,
          replicas: count,
          time: time(solved),
          'per coalition': `${figure((1000 * solved.seconds) / (2 ** game.agents - 1))} ms`,
          answer: answerCell(solved),
        });
      }
      section.targets.push({
        goal: `${replicas} replicas at least ${least} times as fast as 1 on a function that ${work}`,
        measured: ratio(one, many),
        holds: one.seconds >= least * many.seconds,
        from: [one, many],
      });
    }
    return section;
  });
}

async function solveOnReplicas(bench: Bench, reference: Solved, cost: CallCost, replicas: number): Promise<Solved> {
  const params = join(bench.games.scratch, 'params.json');
  await writeFile(params, JSON.stringify({ path: reference.game.path, ...cost }));
  const [timing] = await withCluster(bench, replicas, ({ url }) =>
    bench.time([bench.solveCommand('--function', 'slow-table', '--params', params, '--nats', url)], 1),
  );
  return bench.match(timing, reference);
}
