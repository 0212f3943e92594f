// The routes of jobs that have been submitted.
import { setTimeout as delay } from 'node:timers/promises';
import { unlessAborted, withScope } from '@ddpstar/bus/signals';
import { MOST_WAIT_SECONDS, type OperationName } from '../api/operations.ts';
import type { FileKind } from '../folder.ts';
import { hasEnded, type Job, type Jobs } from '../jobs/jobs.ts';
import { Refusal, refusal } from '../refusal.ts';
import type { TaskInput } from '../tasks/tasks.ts';
import type { Workshop } from '../tasks/workshop.ts';
import { asDownload, type Call, type Handler } from './call.ts';
import { receiveJsonText } from './receive.ts';

type JobOperation = Extract<
  OperationName,
  'listJobs' | 'getJob' | 'cancelJob' | 'stopJob' | 'getResult' | 'getCsv' | 'getReport' | 'explain'
>;

/** A cluster takes a moment to confirm it. */
const CANCEL_SECONDS = 3;
const ALL_FILES: FileKind[] = ['request', 'game', 'result'];
/** The report has its style within it, and no script. */
const REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox";

/** Once `stopping` aborts, no request waits for a job. */
export function jobRoutes(jobs: Jobs, workshop: Workshop, stopping: AbortSignal): Record<JobOperation, Handler> {
  const find = async ({ request, caller, signal }: Call): Promise<Job> => {
    const job = await jobs.find(caller, request.params.id, signal);
    if (job) return job;
    throw refusal(404, 'you have no job with this id, or it is no longer kept');
  };

  const findDone = async (call: Call): Promise<Job> => {
    const job = await find(call);
    const { state, error, errorKind = 'input' } = job.summary();
    if (state === 'done') return job;
    throw new Refusal(
      { error: `the job has no result${error ? `: ${error}` : ` yet: it is ${state}`}`, errorKind },
      409,
    );
  };

  const awaitEnd = async (job: Job, seconds: number, parent: AbortSignal): Promise<void> => {
    if (seconds === 0 || hasEnded(job.summary())) return;
    const wait = (signal: AbortSignal): Promise<void> =>
      unlessAborted(Promise.race([job.ended(signal), delay(1000 * seconds, undefined, { signal })]), stopping);
    await withScope(parent, wait).catch((error: unknown) => {
      if (!stopping.aborted) throw error;
    });
  };

  const make = <Name extends 'csv' | 'report' | 'explanation'>(
    name: Name,
    input: Omit<TaskInput<Name>, 'folder'>,
    job: Job,
    { caller, signal }: Call,
  ): Promise<unknown> =>
    workshop.admit(caller, () =>
      workshop.inTurn(caller, signal, (signal) =>
        job.withFiles(name === 'csv' ? ['result'] : ALL_FILES, signal, (folder) =>
          workshop.threads.run(name, { ...input, folder }, { signal }),
        ),
      ),
    );

  return {
    listJobs: ({ caller, signal }) => jobs.list(caller, signal),
    async getJob(call) {
      const seconds = Number(call.request.query.wait ?? 0);
      if (!(seconds >= 0)) throw refusal(400, 'wait must be a number of seconds');
      const job = await find(call);
      await awaitEnd(job, Math.min(seconds, MOST_WAIT_SECONDS), call.signal);
      const summary = job.summary();
      if (summary.state !== 'done') return summary;
      // A large result would take long to parse and to write again.
      const start = `${JSON.stringify({ ...summary, readAs: job.readAs }).slice(0, -1)},"result":`;
      return Buffer.concat([Buffer.from(start), await job.result(call.signal), Buffer.from('}')]);
    },
    async cancelJob(call) {
      const job = await find(call);
      await job.cancel(call.signal);
      await awaitEnd(job, CANCEL_SECONDS, call.signal);
      return job.summary();
    },
    async stopJob(call) {
      const job = await find(call);
      await job.stop(call.signal);
      return job.summary();
    },
    async getResult(call) {
      const result = await (await findDone(call)).result(call.signal);
      asDownload(call.reply, 'result.json');
      return Buffer.from(result.buffer, result.byteOffset, result.length);
    },
    async getCsv(call) {
      const csv = await make('csv', {}, await findDone(call), call);
      asDownload(call.reply, 'result.csv');
      return csv;
    },
    async getReport(call) {
      const job = await findDone(call);
      const report = await make('report', { title: job.summary().title, readAs: job.readAs }, job, call);
      asDownload(call.reply.header('content-security-policy', REPORT_POLICY), 'report.html');
      return report;
    },
    async explain(call) {
      const job = await findDone(call);
      return make('explanation', { body: await receiveJsonText(call.request) }, job, call);
    },
  };
}
