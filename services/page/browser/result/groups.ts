// A plan as the page shows it.
import type { AnyResult, ValuedCoalition } from '@ddpstar/protocol/result';
import { hasPayoffs, memberShares } from '@ddpstar/report/shares';
import { comparisonColumns, formatFor, WORDS } from '@ddpstar/report/wording';

export interface Group {
  title: string;
  value: string;
  isNew: boolean;
  members: { name: string; cells: string[] }[];
}

export interface Plan {
  /** The headings of the members' cells. */
  header: string[];
  groups: Group[];
}

const keyOf = ({ members }: ValuedCoalition): string => JSON.stringify(members.toSorted());

/** Groups that the result has too keep their numbers, and the others come first. Only the result's own has shares. */
export function planOf(result: AnyResult, structure: readonly ValuedCoalition[], wishes?: number[][]): Plan {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const numbers = new Map(result.structure.map((coalition, at) => [keyOf(coalition), at + 1]));
  const places = new Map(result.agents.map((name, agent) => [name, agent]));
  const shares = structure === result.structure && hasPayoffs(result) ? memberShares(result) : undefined;
  const columns = comparisonColumns(result, words.gets);

  const groups = structure.map((coalition, at): Group => {
    const number = numbers.get(keyOf(coalition));
    const inside = new Set(coalition.members);
    const wishesMet = (name: string): string[] => {
      const wished = wishes?.[places.get(name) as number];
      const met = wished?.filter((other) => inside.has(result.agents[other]));
      return wished && met ? [wished.length > 0 ? `${met.length} of ${wished.length}` : 'no wish'] : [];
    };
    return {
      title: number === undefined ? 'New group' : `Group ${number}`,
      value: wishes
        ? ''
        : `${result.options.pairs || result.options.modularity ? 'worth' : words.earns} ${format(coalition.value)}`,
      isNew: number === undefined,
      members: coalition.members.map((name, member) => ({
        name,
        cells: [...wishesMet(name), ...(shares ? columns.cells(shares[at][member]) : [])],
      })),
    };
  });
  return {
    header: [...(wishes ? ['Wishes met'] : []), ...(shares ? columns.header : [])],
    groups: groups.toSorted((one, other) => Number(other.isNew) - Number(one.isNew)),
  };
}
