import { totalmem } from 'node:os';
import { MAX_AGENTS } from './coalition.ts';
import { InputError } from './errors.ts';
import { MAX_LISTED_AGENTS, MAX_LISTED_COALITIONS, MAX_LISTED_MEMBERS } from './list-limits.ts';
import { formatBytes } from './text.ts';

/** Sums of larger values could overflow. */
export const MAX_MAGNITUDE = 1e300;
export const MAX_NAME_LENGTH = 200;
export { MAX_LISTED_AGENTS, MAX_LISTED_COALITIONS, MAX_LISTED_MEMBERS };
/** The names in `together` and `apart`, as JSON. They travel with the job, in one message. */
export const MAX_RULES_BYTES = 2 ** 19;
/** For `ranked` as JSON. Indented, it still fits into one string. */
export const MAX_RANKED_BYTES = 2 ** 27;

let serverMemory = Infinity;

export function tableBytes(agentCount: number): number {
  return 8 * 2 ** agentCount;
}

/** The machine's memory, or the container's limit where that is lower. */
export function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** For the rest of this thread's life, games are held to a server's --memory. */
export function limitMemory(bytes: number): void {
  serverMemory = bytes;
}

/** A few rows can ask for such a table, and by default a server works on two jobs and two readings at once. */
export function roomForZeros(): number {
  return Math.min(machineMemory(), serverMemory / 4);
}

export function checkAgentCount(agentCount: number, place: string): void {
  if (agentCount < 1) throw new InputError(`${place}: a game needs at least one agent`);
  if (agentCount <= MAX_AGENTS) return;
  const need = agentCount < 66 ? formatBytes(tableBytes(agentCount)) : `2^${agentCount + 3} bytes`;
  throw new InputError(
    `${place}: ${agentCount} agents are past the limit of ${MAX_AGENTS}; their table would need ${need} of memory`,
  );
}

export function checkMemory(bytes: number, purpose: string, available = machineMemory()): void {
  if (bytes <= Math.min(available, serverMemory)) return;
  const limit =
    serverMemory < available ? `server allows ${formatBytes(serverMemory)}` : `machine has ${formatBytes(available)}`;
  throw new InputError(`${purpose} would need ${formatBytes(bytes)} of memory, and this ${limit}`);
}

export function checkListedAgentCount(agentCount: number, place: string): void {
  if (agentCount < 1) checkAgentCount(agentCount, place);
  checkListLimit(agentCount, MAX_LISTED_AGENTS, 'agents', place);
}

export function checkListLength(coalitionCount: number, memberCount: number, place: string): void {
  checkListLimit(coalitionCount, MAX_LISTED_COALITIONS, 'coalitions', place);
  checkListLimit(memberCount, MAX_LISTED_MEMBERS, 'members of all coalitions together', place);
}

function checkListLimit(count: number, limit: number, things: string, place: string): void {
  if (count <= limit) return;
  const [found, most] = [count, limit].map((number) => number.toLocaleString('en'));
  throw new InputError(`${place}: ${found} ${things} are past the limit of ${most}`);
}

export function checkAgentNames(
  agents: readonly unknown[],
  place: string,
  checkCount = checkAgentCount,
): asserts agents is string[] {
  checkCount(agents.length, place);
  const seen = new Set<string>();
  agents.forEach((name, index) => {
    if (typeof name !== 'string' || name === '' || name.length > MAX_NAME_LENGTH) {
      throw new InputError(
        `${place}: the name of agent ${index + 1} must be text of 1 to ${MAX_NAME_LENGTH} characters`,
      );
    }
    if (seen.has(name)) throw new InputError(`${place}: two agents are named ${JSON.stringify(name)}`);
    seen.add(name);
  });
}

/** Each ranked structure names every agent again. */
export function checkRankedSize({ best }: { best: number | null }, agents: readonly string[]): void {
  if (best === null) return;
  const most = Math.max(
    1,
    Math.floor(MAX_RANKED_BYTES / (Buffer.byteLength(JSON.stringify(agents)) + 32 * agents.length)),
  );
  if (best <= most) return;
  throw new InputError(
    `${best} structures of ${agents.length} agents could take the result past the limit of ${formatBytes(MAX_RANKED_BYTES)}: ask for --best ${most} or fewer`,
  );
}
