import { run, type Command, type Run } from './processes.ts';

export interface Timing {
  /** The median of the runs. */
  seconds: number;
  /** A run was stopped at the cap, so `seconds` is a lower bound and there is no answer. */
  capped: boolean;
  /** The largest of the runs. */
  peakBytes?: number;
  /** What each run printed. */
  outputs: string[];
  /** A crash or a wrong answer. */
  fault?: string;
}

/** Runs the commands in turn, again and again, so that a change in the machine's load falls on all alike. */
export async function sideBySide(commands: Command[], rounds: number, capSeconds: number): Promise<Timing[]> {
  const runs = commands.map((): Run[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) {
      const last = runs[index].at(-1);
      if (!last?.capped && !last?.failure) runs[index].push(await run(command, capSeconds));
    }
  }
  return runs.map(summarise);
}

function summarise(runs: Run[]): Timing {
  const { capped, failure, seconds } = runs[runs.length - 1];
  if (capped || failure) return { seconds, capped, outputs: [], fault: failure };
  const peaks = runs.flatMap(({ peakBytes }) => peakBytes ?? []);
  return {
    seconds: median(runs.map((each) => each.seconds)),
    capped,
    peakBytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
    outputs: runs.map(({ stdout }) => stdout),
  };
}

export function median(numbers: number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(numbers: number[]): number {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}

/** The optimum that a baseline or a peer printed: the last line of its output. NaN if that is no number. */
export function printedOptimum({ outputs }: Timing): number {
  const line = outputs[0]?.trim().split('\n').at(-1);
  return line ? Number(line) : NaN;
}
