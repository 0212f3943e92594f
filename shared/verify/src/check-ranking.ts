import { rounded, sum } from './amounts.ts';
import { type Challenge, totalOf } from './check-optimality.ts';
import { ensureStructure } from './check-structure.ts';
import type { AnyExamination, Group } from './examination.ts';
import { countStructures } from './optimality/rivals.ts';
import { ensure, LeftOpen } from './refutation.ts';

/** A provisional result gets no `challenge`. */
export function checkRanking(exam: AnyExamination, challenge?: Challenge): string {
  const { ranked, options } = exam.result;
  ensure(ranked !== undefined, 'ranked is missing, though the options ask for it');
  ensure(options.best !== undefined, 'ranked is out of place, since the options do not ask for it');
  ensure(
    ranked.length >= 1 && ranked.length <= options.best,
    `ranked has ${ranked.length} structures, and the options ask for ${options.best}`,
  );
  const structures = ranked.map((claim, place) => ensureStructure(exam, claim, `ranked[${place}].`));
  const keys = structures.map(keyOf);
  ensure(keys[0] === keyOf(exam.structure), "the first in ranked is not the result's own structure");
  ensure(new Set(keys).size === keys.length, 'ranked lists a structure twice');

  const totals = structures.map(totalOf);
  const margin = challenge?.precision.margin ?? exam.tolerance.tie;
  // What counts as better than each. One that bears a penalty has rounding of its own.
  const floors = structures.map((structure, place) => {
    const size = sum(structure.map(({ value }) => Math.abs(value)));
    return totals[place] + margin + (size > exam.agentCount * exam.tolerance.structureScale ? 1e-14 * size : 0);
  });
  let lowest = Infinity;
  totals.forEach((total, place) => {
    ensure(total <= lowest, `ranked[${place}] is better than one before it`);
    lowest = Math.min(lowest, floors[place]);
  });

  const listed =
    ranked.length === 1 ? 'The one listed is valid' : `The ${ranked.length} are valid, distinct and in order`;
  if (!challenge) throw new LeftOpen(`${listed}. The run was stopped early, so better ones may be missing.`);
  const isShort = ranked.length < options.best;
  const isProved = isShort ? hasAll(exam, challenge, totals) : hasTheBest(exam, challenge, floors);
  if (!isProved) throw new LeftOpen(`${listed}. The search for others was too long for its budget. Raise --effort.`);
  return `${listed}, and ${isShort ? 'there is no other structure' : 'no other structure does better than the last'}.`;
}

function keyOf(structure: readonly Group[]): string {
  const firstsOf: number[] = [];
  for (const { members } of structure) for (const agent of members) firstsOf[agent] = members[0];
  return firstsOf.join();
}

/** If the k-th best structure does no better than the k-th listed, for every k, then none is missing but for ties. */
function hasTheBest(exam: AnyExamination, { search }: Challenge, floors: readonly number[]): boolean {
  const { values, ceiling } = search.above(floors[floors.length - 1], floors.length);
  values.forEach((value, place) =>
    ensure(
      value <= floors[place],
      () => `ranked leaves out a structure with a total of ${rounded(exam.sign * value, 12)}`,
    ),
  );
  return ceiling === undefined;
}

function hasAll(exam: AnyExamination, { search, budget }: Challenge, totals: readonly number[]): boolean {
  const [listed, last] = [totals.length, totals[totals.length - 1]];
  const refuted = `ranked ends after ${listed}, but there are more structures`;
  // Where there are very many, the next one is far quicker to find by its value.
  const near = last - Math.max(totals[0] - last, exam.tolerance.structureScale / 100);
  ensure(search.above(near, listed + 1).values.length <= listed, refuted);
  const { found, isAll } = countStructures(exam.game, exam.structure, listed + 1, budget);
  ensure(found <= listed, refuted);
  return isAll;
}
