// The result in a few figures, and whether it is proven and stable.
import type { AnyResult } from '@ddpstar/protocol/result';
import { formatCount } from '@ddpstar/report/amounts';
import { describeAllTogether, describeWishes, wishOutcomes } from '@ddpstar/report/pairs';
import { hasPayoffs, totalShare } from '@ddpstar/report/shares';
import { remedies, remediesHeading } from '@ddpstar/report/remedies';
import {
  describeBound,
  describeChoice,
  describeGrandCoalition,
  describeNoSidePayments,
  formatFor,
  isStable,
  stabilitySentences,
} from '@ddpstar/report/wording';
import type { JSX } from 'preact';
import { inPageWords } from '../page-words.ts';

/** A few lines on a phone. The cards show everyone's wishes. */
const LETTERS_OF_NAMES = 120;

interface Props {
  result: AnyResult;
  wishes?: number[][];
}

export function Verdict({ result, wishes }: Props): JSX.Element {
  const say = (...sentences: (string | undefined)[]): string =>
    inPageWords(sentences.filter(Boolean).join(' '), result.agents);
  const format = formatFor(result);
  const isCost = result.sense === 'cost';
  const { gain } = totalShare(result);
  const outcomes = wishes && !isCost ? wishOutcomes(result, wishes) : undefined;
  const isBare = result.options.pairs ?? result.options.modularity;
  const figures = [
    outcomes
      ? ['Wishes met', `${format(result.value)} of ${formatCount(wishes?.flat().length ?? 0)}`]
      : [isCost ? 'Total cost' : result.options.modularity ? 'Modularity' : 'Total value', format(result.value)],
    ...(gain === null || isBare ? [] : [[isCost ? 'Saved together' : 'Gained together', format(gain)]]),
    ['Groups', formatCount(result.structure.length)],
    ...(outcomes
      ? [
          [
            'Got a wish',
            `${formatCount(outcomes.filter(({ met }) => met.length > 0).length)} of ${formatCount(result.agents.length)}`,
          ],
        ]
      : []),
  ];
  const remarks = say(
    outcomes && describeWishes(outcomes, LETTERS_OF_NAMES),
    describeAllTogether(result),
    ...describeGrandCoalition(result),
    describeChoice(result),
    result.optimal && hasPayoffs(result) ? describeNoSidePayments(result) : undefined,
  );
  const stable = result.optimal && hasPayoffs(result) && result.payoffRule !== 'banzhaf' && isStable(result);
  const choices = remedies(result);

  return (
    <>
      <dl class="figures">
        {figures.map(([name, figure]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      {result.options.grandCoalition ? undefined : result.optimal ? (
        <p class="note good">
          <b>Proven best.</b> No other plan that keeps the rules does better.
        </p>
      ) : (
        <p class="note warn">
          <b>Not proven best.</b> {say(describeBound(result))} This plan keeps all the rules, so you can use it. A
          longer search may improve it or prove it.
        </p>
      )}
      {hasPayoffs(result) && (
        <div class={stable ? 'note good' : 'note warn'}>
          <p>{withLead(say(...stabilitySentences(result)))}</p>
          {choices.length > 0 && (
            <>
              <b>{remediesHeading(choices)}</b>
              <ul>
                {choices.map((choice) => (
                  <li key={choice}>{say(choice)}</li>
                ))}
              </ul>
            </>
          )}
        </div>
      )}
      {remarks && <p>{remarks}</p>}
    </>
  );
}

/** "Stable:" or "Not stable:" in bold. */
function withLead(text: string): JSX.Element {
  const [lead = ''] = /^[\w ]{1,12}:/.exec(text) ?? [];
  return (
    <>
      <b>{lead}</b>
      {text.slice(lead.length)}
    </>
  );
}
