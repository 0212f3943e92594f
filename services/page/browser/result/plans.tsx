// The groups of the best plan or of a runner-up, with a search for names.
import type { AnyResult } from '@ddpstar/protocol/result';
import { alternativesOf, describeRanking } from '@ddpstar/report/alternatives';
import { countOf, formatCount } from '@ddpstar/report/amounts';
import { hasPayoffs } from '@ddpstar/report/shares';
import { formatFor, WORDS } from '@ddpstar/report/wording';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { inPageWords } from '../page-words.ts';
import { Paged } from '../parts/paged.tsx';
import { searchable } from '../parts/search.ts';
import { Stepper } from '../parts/stepper.tsx';
import { GroupCards } from './group-cards.tsx';
import { planOf } from './groups.ts';

/** Fewer names are seen at a glance. */
const SEARCH_FROM = 13;

export function Plans({ result, wishes }: { result: AnyResult; wishes?: number[][] }): JSX.Element {
  const [rank, setRank] = useState(0);
  const [typed, setTyped] = useState('');
  const ranked = result.ranked ?? [];
  const plan = useMemo(() => planOf(result, (rank > 0 ? ranked[rank] : result).structure, wishes), [rank, wishes]);
  const keys = useMemo(() => result.agents.map(searchable), []);
  const wanted = searchable(typed);
  const matches = new Set(wanted === '' ? [] : result.agents.filter((_, agent) => keys[agent].includes(wanted)));
  const found = (name: string): boolean => matches.has(name);
  const groups = wanted ? plan.groups.filter(({ members }) => members.some(({ name }) => found(name))) : plan.groups;

  return (
    <>
      <div class="tools">
        <h3>{hasPayoffs(result) && rank === 0 ? 'Groups and shares' : 'Groups'}</h3>
        {ranked.length > 1 && (
          <Stepper noun="plan" at={rank} count={ranked.length} onStep={setRank}>
            Plan {formatCount(rank + 1)} of {formatCount(ranked.length)}
          </Stepper>
        )}
        {result.agents.length >= SEARCH_FROM && (
          <input
            type="search"
            aria-label="Find a name"
            placeholder="Find a name"
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
        )}
      </div>
      <p class="hint" role="status">
        {wanted
          ? `${countOf(matches.size, 'name')} found, in ${countOf(groups.length, 'group')}.`
          : rank > 0
            ? describeAlternative(result, rank)
            : inPageWords(describeRanking(result) ?? '')}
      </p>
      <GroupCards key={`${rank} ${wanted}`} header={plan.header} groups={groups} found={wanted ? found : undefined} />
      {rank === 0 && <SidePayments result={result} />}
    </>
  );
}

function describeAlternative(result: AnyResult, rank: number): string {
  const { value, loss, formed } = alternativesOf(result)[rank - 1];
  const format = formatFor(result);
  const against = loss === 0 ? 'as good as the first' : `${format(loss)} ${WORDS[result.sense].less} than the first`;
  const shares = hasPayoffs(result) ? ' Only the first has shares.' : '';
  return `This plan totals ${format(value)}, ${against}, and has ${countOf(formed.length, 'new group')}.${shares}`;
}

function SidePayments({ result }: { result: AnyResult }): JSX.Element | null {
  if (!result.optimal || !hasPayoffs(result) || result.sidePayments.length === 0) return null;
  const format = formatFor(result);
  return (
    <details>
      <summary>These shares include {countOf(result.sidePayments.length, 'payment')} between groups</summary>
      <Paged items={result.sidePayments} size={10} noun="payments">
        {(shown) => (
          <ul>
            {shown.map(({ from, to, amount }) => (
              <li key={`${from} ${to}`}>
                Group {from + 1} pays {format(amount)} to group {to + 1}
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </details>
  );
}
