import type { GivenGame } from '@ddpstar/game/kinds';
import type { PairValues } from '@ddpstar/game/pair-game';
import type { Declared, Input } from '../input.ts';
import { askContent } from '../questions.ts';
import type { DirectedWeights } from './builder.ts';

/** The side of a square whose rows and columns both stay in the cache. */
const TILE = 64;

export async function gameOfWeights(input: Input, given: DirectedWeights, declared?: Declared): Promise<GivenGame> {
  const { agents, weights, wishes, layout } = given;
  const agentCount = agents.length;
  const sense = input.sense(declared);
  await joinDirections(input, given);
  const plain = { agentCount, weights, own: new Float64Array(agentCount), divisor: 1 };
  if (!input.options.modularity)
    return { kind: 'pairwise', ...plain, agents, sense, wishes, readAs: input.readAs(layout) };
  if (sense === 'cost')
    throw input.error(
      'its weights are costs, and --modularity needs the strengths of links',
      undefined,
      askContent(['pairs'], 'Its weights are costs, and a network needs the strengths of links.'),
    );
  const values = await modularityOf(input, plain, agents);
  return { kind: 'pairwise', ...values, agents, sense, readAs: input.readAs(`${layout}, valued by modularity`) };
}

/** A pair's weight is the mean of its two directions where both are given, and otherwise the one given. */
async function joinDirections(input: Input, { agents, weights }: DirectedWeights): Promise<void> {
  const count = agents.length;
  let [unequal, aboveOnly, belowOnly, both] = [0, 0, 0, 0];
  for (let top = 0; top < count; top += TILE) {
    for (let left = top; left < count; left += TILE) {
      for (let row = top; row < Math.min(count, top + TILE); row++) {
        for (let column = Math.max(left, row + 1); column < Math.min(count, left + TILE); column++) {
          const above = weights[row * count + column];
          const below = weights[column * count + row];
          let weight = (above + below) / 2;
          if (Number.isNaN(weight)) weight = above || below || 0;
          else if (above !== below) {
            unequal++;
            if (below === 0) aboveOnly++;
            else if (above === 0) belowOnly++;
          } else if (above !== 0) both++;
          // Adding 0 turns -0 into 0.
          weights[row * count + column] = weights[column * count + row] = weight + 0;
        }
      }
    }
    if (input.pacer.isDue(TILE * count)) await input.pacer.pause();
  }
  if (unequal > 0 && both === 0 && Math.max(aboveOnly, belowOnly) === unequal && !input.options.modularity) {
    input.notes.add('one direction is always 0, so the mean halves each weight (leave it blank to count them in full)');
  } else if (unequal > 0) {
    input.notes.add(`the mean of both directions for ${unequal} ${unequal === 1 ? 'pair' : 'pairs'} where they differ`);
  }

  const withItself = agents.filter((_, agent) => weights[agent * (count + 1)]);
  if (withItself.length > 0) {
    const whose = withItself.length === 1 ? withItself[0] : `${withItself.length} agents`;
    input.notes.add(
      `the diagonal is ignored, though it pairs ${whose} with ${withItself[1] ? 'themselves' : 'itself'}`,
    );
  }
  agents.forEach((_, agent) => (weights[agent * (count + 1)] = 0));
}

/**
 * With t the sum of all degrees, a coalition's term is 2·(its links)/t - (its degrees/t)². Times t², that is
 * 2·(t·link - degree·degree) for each pair and -degree² for each member, so whole links give whole weights.
 */
async function modularityOf(input: Input, links: PairValues, agents: readonly string[]): Promise<PairValues> {
  const { agentCount, weights } = links;
  const degrees = new Float64Array(agentCount);
  const eachRow = (work: (agent: number, row: Float64Array) => void): Promise<void> => {
    const stretch = (first: number, end: number): void => {
      for (let agent = first; agent < end; agent++)
        work(agent, weights.subarray(agent * agentCount, (agent + 1) * agentCount));
    };
    return input.pacer.inStretches(agentCount, stretch, agentCount);
  };
  await eachRow((agent, row) => {
    for (let other = 0; other < agentCount; other++) {
      degrees[agent] += row[other];
      if (row[other] >= 0) continue;
      throw input.error(
        `the link of ${agents[agent]} and ${agents[other]} has the weight ${row[other]}, and modularity knows none below 0; --pairs does`,
        undefined,
        askContent(['pairs'], 'Some weights are below 0, which those of a network cannot be.'),
      );
    }
  });
  const total = degrees.reduce((sum, degree) => sum + degree, 0);
  if (total < 1e-100) throw input.error('it has no link with a weight to speak of, so it has no modularity');
  await eachRow((agent, row) => {
    for (let other = 0; other < agentCount; other++)
      row[other] = other === agent ? 0 : 2 * (total * row[other] - degrees[agent] * degrees[other]);
  });
  return { agentCount, weights, own: degrees.map((degree) => 0 - degree * degree), divisor: total * total };
}
