import { messageOf } from '@ddpstar/game/errors';
import type { Result } from '@ddpstar/protocol/result';
import { faultIn, sameAnswer } from './check.ts';
import { Games, type Game } from './games.ts';
import { printedOptimum, sideBySide, type Timing } from './measure.ts';
import { bundled, nodeCommand, type Command } from './processes.ts';
import type { Settings } from './settings.ts';
import { verify } from './verify.ts';

export interface Solved extends Timing {
  game: Game;
  /** Absent if it was capped or failed. */
  result?: Result;
  /** What, apart from the solver, showed the answer to be the best. */
  proof?: string;
}

export type Baseline = 'recurrence' | 'integer-program';

export interface Race {
  floor: Timing;
  solved: Solved;
}

/** Times and checks runs. What one suite has measured, the next one reuses. */
export class Bench {
  readonly games: Games;
  /** By game: the default solve beside the floor. */
  readonly races = new Map<string, Race>();
  /** Every answer of ddpstar, for the exit code. */
  readonly answers: Solved[] = [];
  private readonly baselines = new Map<string, Timing>();

  constructor(readonly settings: Settings) {
    this.games = new Games(settings);
  }

  size(stated: number): number {
    return Math.min(stated, this.settings.maxAgents);
  }

  /** Runs `work` on the suite's own families, or on those of `--families`. */
  async eachGame<T>(families: readonly string[], statedSize: number, work: (game: Game) => Promise<T>): Promise<T[]> {
    const results: T[] = [];
    for (const family of this.settings.families ?? families) {
      console.error(`  ${family}, n = ${this.size(statedSize)}`);
      results.push(await this.games.use(family, this.size(statedSize), work));
    }
    return results;
  }

  asStated(statedSize: number): boolean {
    return this.size(statedSize) === statedSize && !this.settings.families;
  }

  solveCommand(...args: string[]): Command {
    return nodeCommand(this.settings.ddpstar, 'solve', ...args, '--json');
  }

  time(commands: Command[], runs = this.settings.runs): Promise<Timing[]> {
    return sideBySide(commands, runs, this.settings.cap);
  }

  async race(game: Game, runs?: number): Promise<Race> {
    const known = this.races.get(game.path);
    if (known) return known;
    const readOnce = nodeCommand(bundled('baselines/read-once.js'), game.path);
    const [floor, solve] = await this.time([readOnce, this.solveCommand(game.path)], runs);
    if (floor.fault) throw new Error(`the floor ${floor.fault}`);
    const race = { floor, solved: await this.check(game, solve) };
    this.races.set(game.path, race);
    return race;
  }

  /** Baselines are slow, so each runs once on a game. */
  async baseline(name: Baseline, game: Game): Promise<Timing> {
    const key = `${name} ${game.path}`;
    const command = nodeCommand(bundled(`baselines/${name}.js`), game.path);
    const timing = this.baselines.get(key) ?? (await this.time([command], 1))[0];
    if (timing.fault) throw new Error(`the ${name} baseline ${timing.fault}`);
    this.baselines.set(key, timing);
    return timing;
  }

  async check(game: Game, timing: Timing): Promise<Solved> {
    const solved: Solved = { ...timing, game };
    this.answers.push(solved);
    if (timing.capped || timing.fault) return solved;
    try {
      const [first, ...rest] = timing.outputs.map((output) => JSON.parse(output) as Result);
      solved.fault = rest.every((other) => sameAnswer(first, other)) ? await faultIn(first, game) : 'runs disagree';
      if (!solved.fault) solved.result = first;
    } catch (error) {
      solved.fault = `the output is no result: ${messageOf(error)}`;
    }
    return solved;
  }

  /** Holds the value to a baseline's, or, without one that finished, has `ddpstar verify` look for the proof. */
  async prove(solved: Solved, name?: Baseline): Promise<Solved> {
    const baseline = name && (await this.baseline(name, solved.game));
    if (!solved.result || solved.fault) return solved;
    if (baseline && !baseline.capped) {
      const optimum = printedOptimum(baseline);
      if (optimum === solved.result.value) solved.proof = `optimal: ${name}`;
      else solved.fault = `the value is ${solved.result.value}, but ${name} gives ${optimum}`;
    } else if (!solved.proof) {
      Object.assign(solved, await verify(solved.game, solved.outputs[0], this.games.scratch, this.settings));
    }
    return solved;
  }

  /** For another route to an answer that is checked already. */
  async match(timing: Timing, reference: Solved): Promise<Solved> {
    const solved = await this.check(reference.game, timing);
    if (!solved.result || !reference.result) return solved;
    if (sameAnswer(solved.result, reference.result)) solved.proof = 'same as from the .f64 file';
    else solved.fault = 'it differs from the answer for the .f64 file';
    return solved;
  }
}

export function answerCell({ fault, capped, proof }: Solved): string {
  if (fault) return `**WRONG**: ${fault}`;
  return capped ? 'none within the cap' : (proof ?? 'consistent; not proved');
}
