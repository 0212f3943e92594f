import type { Part } from '@ddpstar/protocol/part';
import { decidedSchema } from '@ddpstar/protocol/work';
import type { Verdict } from './job-book.ts';

/** The job is done only if every agent reports the same f1[N] and f2[N]. */
export function verdictOn(decisions: readonly Part[]): Verdict {
  const decided = decisions.map((part) => part.read(decidedSchema));
  const camps = new Map<string, number[]>();
  decided.forEach(({ f1, f2 }, agent) => {
    const claim = `f1[N] = ${f1 === 0 ? 'N' : `split ${f1}`}, f2[N] = ${f2}`;
    camps.set(claim, [...(camps.get(claim) ?? []), agent + 1]);
  });
  if (camps.size > 1) {
    const claims = [...camps].map(([claim, agents]) => `${claim} from agent ${agents.join(', ')}`);
    return { outcome: 'failed', reason: `the agents disagree: ${claims.join('; ')}` };
  }
  const result = decided.find((decision) => decision.result !== undefined)?.result;
  return result === undefined ? { outcome: 'failed', reason: 'no agent gave a result' } : { outcome: 'done', result };
}

/** Per agent, a second agent to redo its work: on another replica where there is one, and spread over those. */
export function chooseAuditors(agentCount: number, owners: readonly (string | null)[]): number[] {
  return Array.from({ length: agentCount }, (_, agent) => {
    const others = Array.from({ length: agentCount - 1 }, (_, step) => (agent + step + 1) % agentCount);
    const elsewhere = others.filter((other) => owners[other] != null && owners[other] !== owners[agent]);
    return elsewhere.length > 0 ? elsewhere[agent % elsewhere.length] : (others[0] ?? agent);
  });
}
