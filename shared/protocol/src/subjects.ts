declare const brand: unique symbol;
/** Letters, digits, `_` and `-` only, so that an id is always one token of a subject. */
export type JobId = string & { readonly [brand]: true };

/** Uploads live under `ddp.table.`, so that a replica can follow a job's rounds without receiving its whole table. */
const TABLE = 'table';
/** What outlasts a job's work lives under `ddp.result.`, and then the one role that may publish it. */
const RESULT = 'result';

export function isJobId(text: string): text is JobId {
  return /^[A-Za-z0-9_-]{1,64}$/.test(text) && text !== TABLE && text !== RESULT;
}

export function newJobId(): JobId {
  return randomId() as JobId;
}

export function randomId(): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(8))).toString('hex');
}

/** Not stored. Each announcement states its sender's whole state, so a lost one does no harm. */
export const LEASES = 'ddp.leases';
export const REPLICAS = 'ddp.replicas';

/**
 * The job log. `game` describes an installed function, `collected` frees work that was held for the client, and `ticket`
 * says whose a gateway's job is.
 */
export type JobEvent = 'submit' | 'game' | 'cancel' | 'fail' | 'end' | 'collected' | 'ticket';

/** The first token of each round in which agents publish. */
export const ROUND_KINDS = [
  'size', // Of one size: f2 and W under DDP and DDP*, and otherwise a function's values.
  'value', // A function's values under DDP and DDP*.
  'cover', // f2 and W, where the pruned algorithm needs them.
  'survey', // Passes over the game: checks, scale, hashes, promising coalitions and least slacks.
  'prices', // From the bal actor alone: the prices of a round, or the payoffs of a list.
  'price', // Partial maxima at those prices, or the coalitions that survive them.
  'search', // What a part of the search found.
  'grand', // v(N), and each actor's f1[N] and f2[N].
  'shapley', // Terms of the Shapley value.
  'audit', // An auditor's findings.
  'decided', // The decision or its digest, and from the bal actor the result.
  'provisional', // The best structure so far, after the time limit or Ctrl-C.
] as const;
export type RoundKind = (typeof ROUND_KINDS)[number];
export type Round = RoundKind | `${RoundKind}.${string}`;

/** Actors, and the shares of an upload, are 0-based in code and 1-based in subjects. */
export const subjects = {
  event: (job: JobId | '*', event: JobEvent | '*'): string => `ddp.${job}.${event}`,
  table: (job: JobId, agent: number): string => `ddp.${TABLE}.${job}.${agent + 1}`,
  part: (job: JobId, round: Round, agent: number): string => `ddp.${job}.${round}.${agent + 1}`,
  /** What the bal agent alone publishes, such as `grand.value`. */
  statement: (job: JobId, round: Round): string => `ddp.${job}.${round}`,
  release: (job: JobId, round: Round): string => `ddp.${job}.barrier.${round}`,
  allWork: (job: JobId | '*'): string => `ddp.${job}.*.>`,
  allTable: (job: JobId): string => `ddp.${TABLE}.${job}.*`,
  result: (job: JobId, digest: string): string => `ddp.${RESULT}.barrier.${job}.${digest}`,
  /** What a gateway needs to report on a job and to explain it. */
  file: (job: JobId, kind: string): string => `ddp.${RESULT}.gateway.${job}.${kind}`,
  allKept: (job: JobId): string => `ddp.${RESULT}.*.${job}.*`,
  allOfKind: (job: JobId | '*', kind: RoundKind): string => `ddp.${job}.${kind}.>`,
};

export type Address = { job: JobId } & (
  | { kind: 'event'; event: string }
  | { kind: 'table'; agent: number }
  | { kind: 'result' }
  | { kind: 'part'; round: Round; agent: number }
  | { kind: 'statement' | 'release'; round: Round }
);

/** Undefined for a subject that this protocol does not use. */
export function parseSubject(subject: string): Address | undefined {
  const [, job = '', ...rest] = subject.split('.');
  const agent = /^([1-9]|[12]\d|30)$/.test(rest.at(-1) ?? '') ? Number(rest.at(-1)) - 1 : undefined;
  if (job === TABLE) {
    return rest.length === 2 && isJobId(rest[0]) && agent !== undefined
      ? { job: rest[0], kind: 'table', agent }
      : undefined;
  }
  if (job === RESULT) return rest.length === 3 && isJobId(rest[1]) ? { job: rest[1], kind: 'result' } : undefined;
  if (!isJobId(job)) return undefined;
  if (rest.length === 1) return { job, kind: 'event', event: rest[0] };
  const name = rest.join('.');
  if (name === 'grand.value' || rest[0] === 'prices') return { job, kind: 'statement', round: name as Round };
  const round = (rest[0] === 'barrier' ? rest.slice(1) : rest.slice(0, -1)).join('.');
  if (!isRound(round)) return undefined;
  if (rest[0] === 'barrier') return { job, kind: 'release', round };
  return agent === undefined ? undefined : { job, kind: 'part', round, agent };
}

export function kindOf(round: Round): RoundKind {
  return round.split('.')[0] as RoundKind;
}

function isRound(text: string): text is Round {
  return /^[a-z]+(\.[a-z0-9]+)?$/.test(text) && ROUND_KINDS.includes(kindOf(text as Round));
}
