import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { open, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { tableBytes } from '@ddpstar/game/limits';
import { nodeCommand, run } from './processes.ts';
import type { Settings } from './settings.ts';

export interface Game {
  family: string;
  agents: number;
  /** Its .f64 file. */
  path: string;
}

/** Larger games take gigabytes each. */
const MOST_AGENTS_KEPT = 25;
const GENERATE_CAP_SECONDS = 3600;

export class Games {
  /** Removed when the benchmark ends, however it ends. */
  readonly scratch: string;

  constructor(private readonly settings: Settings) {
    mkdirSync(settings.games, { recursive: true });
    this.scratch = mkdtempSync(join(settings.games, 'scratch-'));
    process.on('exit', () => rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 }));
  }

  /** The file exists, and is in the page cache, for as long as `work` runs. */
  async use<T>(
    family: string,
    agents: number,
    work: (game: Game) => Promise<T>,
    seed = this.settings.seed,
  ): Promise<T> {
    const kept = agents <= MOST_AGENTS_KEPT && seed === this.settings.seed;
    const path = join(kept ? this.settings.games : this.scratch, `${family}-${agents}-${seed}.f64`);
    const game = { family, agents, path };
    try {
      if ((await stat(path).catch(() => undefined))?.size !== tableBytes(agents)) await this.generate(game, seed);
      await settle(path);
      return await work(game);
    } finally {
      if (!kept) await rm(path, { force: true });
    }
  }

  private async generate({ family, agents, path }: Game, seed: number): Promise<void> {
    console.error(`  generating ${family}, n = ${agents}`);
    const { ddpstar } = this.settings;
    const unfinished = join(this.scratch, 'unfinished.f64');
    const command = nodeCommand(ddpstar, 'generate', family, `${agents}`, '--seed', `${seed}`, '--out', unfinished);
    const { failure, capped } = await run(command, GENERATE_CAP_SECONDS);
    if (failure || capped) throw new Error(`ddpstar generate ${failure ?? 'did not finish'}`);
    await rename(unfinished, path);
  }
}

/** Writes a file out and reads it in, so that no timed run waits for the disk. */
export async function settle(path: string): Promise<void> {
  const file = await open(path, 'r+');
  try {
    await file.sync();
    const buffer = Buffer.alloc(2 ** 22);
    while ((await file.read(buffer)).bytesRead > 0);
  } finally {
    await file.close();
  }
}

export async function valuesAt(game: Game, coalitions: number[]): Promise<number[]> {
  const file = await open(game.path);
  try {
    const reads = await Promise.all(coalitions.map((coalition) => file.read(Buffer.alloc(8), 0, 8, 8 * coalition)));
    return reads.map(({ buffer }) => buffer.readDoubleLE());
  } finally {
    await file.close();
  }
}
