import { FAMILIES } from '@ddpstar/formats/generate';
import { APPLIED_FAMILIES } from '@ddpstar/formats/generate-applied';
import { answerCell, type Bench, type Race } from '../bench.ts';
import { geometricMean, printedOptimum, sideBySide, type Timing } from '../measure.ts';
import { nodeCommand, shellCommand } from '../processes.ts';
import { figure, megabytes, ratio, time, type Section } from '../report.ts';
import type { Game } from '../games.ts';
import { TIED_FAMILIES } from './recurrence.ts';

export const MAIN_SIZE = 25;
export const MAIN_FAMILIES = FAMILIES.filter((family) => ![...TIED_FAMILIES, ...APPLIED_FAMILIES].includes(family));

export async function provedRace(bench: Bench, game: Game, runs?: number): Promise<Race> {
  const race = await bench.race(game, runs);
  await bench.prove(race.solved);
  return race;
}

export function raceRow({ floor, solved }: Race): Section['rows'][number] {
  return {
    family: solved.game.family,
    n: solved.game.agents,
    floor: time(floor),
    ddpstar: time(solved),
    'times the floor': ratio(solved, floor),
    'peak memory': megabytes(solved.peakBytes),
    answer: answerCell(solved),
  };
}

export async function floorSuite(bench: Bench): Promise<Section> {
  const races = await bench.eachGame(MAIN_FAMILIES, MAIN_SIZE, (game) => provedRace(bench, game));
  const ratios = races.map(({ floor, solved }) => solved.seconds / floor.seconds);
  const from = races.map(({ solved }) => solved);
  const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)];
  const bound = from.some(({ capped }) => capped) ? '> ' : '';
  return {
    title: 'Beside reading the game once',
    rows: races.map(raceRow),
    targets: [
      { goal: 'geometric mean at most 4 times the floor', measured: bound + figure(mean), holds: mean <= 4, from },
      {
        goal: 'no family above 8 times the floor',
        measured: `${bound}${figure(worst)} (${from[ratios.indexOf(worst)].game.family})`,
        holds: worst <= 8,
        from,
      },
    ],
    asStated: bench.asStated(MAIN_SIZE),
  };
}

export async function earlierSuite(bench: Bench): Promise<Section> {
  const pairs = await bench.eachGame(MAIN_FAMILIES, MAIN_SIZE, async (game) => {
    const command = nodeCommand(bench.settings.earlier ?? '', 'solve', game.path, '--json');
    const timings = await bench.time([command, bench.solveCommand(game.path)]);
    const [earlier, solved] = [await bench.check(game, timings[0]), await bench.check(game, timings[1])];
    const [before, now] = [earlier, solved].map(({ result }) => JSON.stringify(result?.structure));
    if (before === now) solved.proof = 'the same structure';
    else solved.fault ??= 'the earlier version gives another structure';
    return { earlier, solved };
  });
  const mean = geometricMean(pairs.map(({ earlier, solved }) => earlier.seconds / solved.seconds));
  const from = pairs.map(({ solved }) => solved);
  return {
    title: 'Beside an earlier version',
    rows: pairs.map(({ earlier, solved }) => ({
      family: solved.game.family,
      n: solved.game.agents,
      earlier: time(earlier),
      ddpstar: time(solved),
      'times faster': ratio(earlier, solved),
      answer: answerCell(solved),
    })),
    targets: [
      {
        goal: 'at least 1.3 times faster than 0.1.0 (geometric mean)',
        measured: figure(mean),
        holds: mean >= 1.3,
        from,
      },
    ],
    asStated: bench.asStated(MAIN_SIZE),
  };
}

export async function peerSuite(bench: Bench): Promise<Section> {
  const { peer: template = '', peerCap } = bench.settings;
  const pairs = await bench.eachGame(MAIN_FAMILIES, MAIN_SIZE, async (game) => {
    const { solved } = await provedRace(bench, game);
    const [peer] = await sideBySide([shellCommand(template, game.path)], 1, peerCap);
    if (peer.fault) throw new Error(`the peer ${peer.fault}`);
    const optimum = printedOptimum(peer);
    if (!peer.capped && Number.isNaN(optimum)) throw new Error("the last line of the peer's output is no number");
    if (solved.result && optimum > solved.result.value) solved.fault = `the peer found ${optimum}`;
    return { solved, peer };
  });
  const mean = geometricMean(pairs.map(({ solved, peer }) => peer.seconds / solved.seconds));
  const from = pairs.map(({ solved }) => solved);
  const measured = ratio(
    { seconds: mean, capped: pairs.some(({ peer }) => peer.capped) },
    { seconds: 1, capped: from.some(({ capped }) => capped) },
  );
  return {
    title: 'Beside the peer',
    rows: pairs.map(({ solved, peer }) => ({
      family: solved.game.family,
      n: solved.game.agents,
      peer: time(peer),
      ddpstar: time(solved),
      'times faster': ratio(peer, solved),
      answer: answerCell(solved),
      "peer's answer": peerAnswer(peer, solved.result?.value),
    })),
    targets: [{ goal: 'geometric mean at least 40 times faster than the peer', measured, holds: mean >= 40, from }],
    asStated: bench.asStated(MAIN_SIZE),
  };
}

/** Our structure's value has been read from the game, so a lower one is the peer's error. */
function peerAnswer(peer: Timing, ours: number | undefined): string {
  if (peer.capped) return 'none within the cap';
  return printedOptimum(peer) === ours ? 'the same' : `${printedOptimum(peer)}, against ${ours ?? 'none'}`;
}
