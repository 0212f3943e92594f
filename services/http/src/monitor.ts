import type { Logger } from 'pino';
import { collectDefaultMetrics, Counter, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';
import type { JobSummary } from './api/replies.ts';

/** The server's log and metrics. Neither sees a header or a URL as it was sent, so neither can hold a token. */
export class Monitor {
  readonly registry = new Registry();
  private readonly registers = [this.registry];
  private readonly requests = new Counter({
    name: 'ddpstar_http_requests_total',
    help: 'Requests answered.',
    labelNames: ['method', 'route', 'status'],
    registers: this.registers,
  });
  private readonly times = new Histogram({
    name: 'ddpstar_http_request_seconds',
    help: 'Time until a request was answered.',
    labelNames: ['method', 'route'],
    buckets: exponentialBuckets(0.004, 4, 8),
    registers: this.registers,
  });
  private readonly submissions = this.counter('http_jobs_submitted_total', 'Jobs that this server has accepted.');
  private readonly troubles = this.counter('troubles_total', 'Faults that the service outlived.');

  constructor(private readonly log: Logger) {
    collectDefaultMetrics({ register: this.registry });
  }

  /** Only a gateway has a broker. */
  watchBus(isConnected: () => boolean): void {
    new Gauge({
      name: 'ddpstar_bus_connected',
      help: 'Whether the broker is connected.',
      registers: this.registers,
      collect() {
        this.set(Number(isConnected()));
      },
    });
  }

  /** `route` is a pattern, and undefined where none matched, so the count of series is bounded. */
  answered(method: string, route: string | undefined, status: number, milliseconds: number): void {
    const labels = route === undefined ? { method: 'any', route: 'unknown' } : { method, route };
    this.requests.inc({ ...labels, status });
    this.times.observe(labels, milliseconds / 1000);
    this.log.debug({ ...labels, status, milliseconds: Math.round(milliseconds) }, 'request answered');
  }

  submitted(caller: string, job: string): void {
    this.submissions.inc();
    this.log.info({ job, caller: caller || undefined }, 'job submitted');
  }

  ended({ id, errorKind }: JobSummary): void {
    this.log.info({ job: id, outcome: errorKind ?? 'done' }, 'job ended');
  }

  note(text: string): void {
    this.log.info(text);
  }

  trouble(reason: string): void {
    this.troubles.inc();
    this.log.warn({ reason }, 'trouble');
  }

  private counter(name: string, help: string): Counter {
    return new Counter({ name: `ddpstar_${name}`, help, registers: this.registers });
  }
}
