import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InfeasibleError, InputError } from '@ddpstar/game/errors';
import { fileError } from '@ddpstar/game/file-error';
import { printable } from '@ddpstar/game/text';
import type { AnyResult } from '@ddpstar/protocol/result';
import type { VoteResult } from '@ddpstar/protocol/vote-result';
import type { About } from '@ddpstar/report/page/report';
import { formatJson } from './json.ts';

export interface OutputFlags {
  json?: boolean;
  report?: string;
  csv?: string;
  showReading?: boolean;
}

/** Finds before a long run what would stop its files from being written, or would have them replace its input. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly (string | undefined)[]): void {
  const place = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const taken = new Set(inputs.flatMap((path) => (path === undefined || path === '-' ? [] : place(path))));
  for (const path of outputs) {
    if (path === undefined || path === '-') continue;
    if (/\.(xlsx?|ods|pdf|docx?)$/i.test(path))
      throw new InputError(`${path} would not be what its name says: a report is .html, and a table is .csv`);
    if (taken.has(place(path)))
      throw new InputError(`${path} is named twice, and would be overwritten: choose another file`);
    taken.add(place(path));
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
        throw new InputError(`cannot write ${path}: it is a folder`);
      accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    } catch (error) {
      throw fileError(error, path, 'write');
    }
  }
  if (outputs.filter((path) => path === '-').length > 1)
    throw new InputError('only one output can go to standard output');
}

/** That no structure is possible is an answer too, so a program that asked for JSON gets it as JSON. */
export async function tellingInfeasible<Value>({ json }: OutputFlags, answer: Promise<Value>): Promise<Value> {
  try {
    return await answer;
  } catch (error) {
    if (json && error instanceof InfeasibleError)
      process.stdout.write(formatJson({ status: 'infeasible', reason: error.message }));
    throw error;
  }
}

/** Standard output comes first, so that the result is not lost if a file cannot be written. */
export async function deliver(
  result: AnyResult | VoteResult,
  { json, report, csv, cover, showReading }: OutputFlags & { cover?: string },
  about: About,
  signal: AbortSignal,
): Promise<void> {
  if (showReading && about.readAs) process.stderr.write(`Read as ${printable(about.readAs)}.\n`);
  if (json) process.stdout.write(formatJson(result));
  else if (![report, csv, cover].includes('-'))
    process.stdout.write(
      'vote' in result
        ? (await import('@ddpstar/report/vote')).formatVoteSummary(result, about)
        : (await import('@ddpstar/report/summary')).formatSummary(result, about),
    );
  if (report === undefined && csv === undefined) return;
  const { writeOutput } = await import('@ddpstar/formats/write/output');
  const write = async (path: string | undefined, render: () => Promise<string>): Promise<void> => {
    if (path === undefined) return;
    // A large result takes a while to render, and Ctrl-C is heard only in between.
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    await writeOutput(path, [await render()]);
  };
  if ('vote' in result) {
    await write(csv, async () => (await import('@ddpstar/report/vote')).voteCsv(result));
    return write(report, async () =>
      (await import('@ddpstar/report/page/vote-report')).renderVoteReport(result, about),
    );
  }
  await write(csv, async () => (await import('@ddpstar/report/result-csv')).resultCsv(result));
  await write(report, async () => (await import('@ddpstar/report/page/report')).renderReport(result, about));
}
