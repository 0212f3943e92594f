import { cpus, release, type } from 'node:os';
import { machineMemory } from '@ddpstar/game/limits';
import { formatBytes, printable } from '@ddpstar/game/text';
import type { Timing } from './measure.ts';

export interface Target {
  goal: string;
  measured: string;
  holds: boolean;
  /** The runs that the figure rests on. One that was capped or wrong cannot meet a target. */
  from: Timing[];
}

export interface Section {
  title: string;
  /** The keys are the column headings. */
  rows: Record<string, string | number>[];
  targets: Target[];
  /** False if options changed the sizes or families that the targets are stated for. */
  asStated: boolean;
}

export function verdict({ holds, from }: Target, asStated: boolean): string {
  if (from.some(({ fault }) => fault)) return '**failed**';
  if (!asStated) return 'not judged: other games';
  return holds && !from.some(({ capped }) => capped) ? 'met' : '**missed**';
}

export function targetRows({ targets, asStated }: Section): Section['rows'] {
  return targets.map((target) => ({
    target: target.goal,
    measured: target.measured,
    verdict: verdict(target, asStated),
  }));
}

export function markdownTable(rows: Section['rows']): string {
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => '---'), ...rows.map((row) => headings.map((name) => cell(row[name])))];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function cell(content: string | number): string {
  return printable(String(content).replace(/\s+/g, ' ')).replaceAll('|', '\\|');
}

export function figure(number: number): string {
  return String(Number(number.toPrecision(3)));
}

export function time({ seconds, capped }: Timing): string {
  return `${capped ? '> ' : ''}${figure(seconds)} s`;
}

type Duration = Pick<Timing, 'seconds' | 'capped'>;

export function ratio(above: Duration, below: Duration): string {
  if (above.capped && below.capped) return 'unknown';
  return `${above.capped ? '> ' : ''}${below.capped ? '< ' : ''}${figure(above.seconds / below.seconds)}`;
}

export function megabytes(bytes: number | undefined): string {
  return bytes === undefined ? 'unknown' : `${figure(bytes / 1e6)} MB`;
}

export function hardware(cores: number): string {
  const processor = cpus()[0]?.model.trim() ?? 'Unknown processor';
  return `${processor}, ${cores} cores, ${formatBytes(machineMemory())}, ${type()} ${release()}, Node ${process.version}`;
}
