import { MAX_AGENTS } from '@ddpstar/game/coalition';
import type { Result } from '@ddpstar/protocol/result';
import { largestSidePayments, needsOverview } from '../overview.ts';
import {
  type Comparison,
  isRankedPerMember,
  knownStandAlone,
  memberShares,
  type ResultWithPayoffs,
  type Share,
  temptedGroups,
  totalPayoff,
} from '../shares.ts';
import {
  capitalised,
  comparisonColumns,
  describeChoice,
  describeNoSidePayments,
  describePayoffRule,
  formatFor,
  WORDS,
} from '../wording.ts';
import { barChart, barKey } from './bars.ts';
import { coalitionName, groupList, type Markup, markup, table } from './html.ts';

const FEW_SIDE_PAYMENTS = 10;
const MOST_TEMPTED = 10;

export function ruleNote(result: ResultWithPayoffs): Markup {
  return markup`<p class="note">${describePayoffRule(result)} ${describeChoice(result)}</p>`;
}

export function sharesSection(result: ResultWithPayoffs): Markup {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const { header, cells } = comparisonColumns(result, words.gets);
  const bars = barChart([...result.payoffs, ...knownStandAlone(result)]);
  const amounts = (row: Comparison): Markup[] =>
    cells(row).map(
      (cell, column) =>
        markup`<td${column === 0 && markup` class="payoff"`} data-label="${header[column]}">${cell}</td>`,
    );
  const row = (share: Share): Markup => {
    const alone = share.standAlone === null ? [] : [{ amount: share.standAlone, look: 'hollow' } as const];
    const chart = bars({ amount: share.amount, look: 'solid' }, ...alone);
    return markup`<tr><th scope="row"><bdi>${share.agent}</bdi></th>${amounts(share)}<td class="chart">${chart}</td></tr>\n`;
  };
  const coalitions = memberShares(result).map(
    (shares, index) => markup`<tbody>
<tr class="coalition"><th colspan="${header.length + 2}" scope="rowgroup"><b>Coalition ${index + 1}</b> ${words.earns} ${format(result.structure[index].value)}</th></tr>
${shares.map(row)}</tbody>`,
  );

  return markup`<section id="shares" class="runs-on">
<h2>Who works with whom, and who ${words.gets} what</h2>
${ruleNote(result)}
<table class="shares">
<thead><tr>${['Agent', ...header].map((name) => markup`<th scope="col">${name}</th>`)}<th class="chart" scope="col">${barKey('solid', header[0])}${header.length > 1 && barKey('hollow', 'Alone')}</th></tr></thead>
${coalitions}
<tfoot><tr><th scope="row">Total</th>${amounts(totalPayoff(result))}<td class="chart"></td></tr></tfoot>
</table>
</section>`;
}

export function sidePaymentsSection(result: Result): Markup {
  const format = formatFor(result);
  const few = needsOverview(result) ? largestSidePayments(result, FEW_SIDE_PAYMENTS) : undefined;
  const rows = (few?.rows ?? result.sidePayments).map(({ from, to, amount }) => [
    markup`${coalitionName(result, from + 1)} pays ${coalitionName(result, to + 1)}`,
    format(amount),
  ]);
  const none = `None: each coalition divides exactly its own ${result.sense === 'cost' ? 'cost' : 'value'}.`;
  const body =
    rows.length === 0
      ? markup`<p>${none} ${describeNoSidePayments(result)}</p>`
      : markup`<p class="note">Money that moves between coalitions. ${few ? `What each agent ${WORDS[result.sense].gets} already includes it. ${few.heading}:` : 'The amounts above already include it.'}</p>${table(['Payment', 'Amount'], rows)}`;
  return markup`<section id="side-payments"><h2>Side payments</h2>${body}</section>`;
}

export function temptedSection(result: Result): Markup | false {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const perMember = isRankedPerMember(result);
  const rows = temptedGroups(result).map(({ members, payoff, value, gain, gainPerMember }) => [
    groupList(members),
    format(payoff),
    format(value),
    ...(perMember ? [format(gain)] : []),
    markup`<b>${format(perMember ? gainPerMember : gain)}</b>`,
  ]);
  const isPartial = result.epsilonBounds !== undefined || (!perMember && result.agents.length > MAX_AGENTS);
  const header = ['Group', `${capitalised(words.gets)} now`, 'On its own', `Would ${words.gain}`];
  const others = isPartial
    ? ' These are the groups that the search met, and others may be more tempted.'
    : rows.length === MOST_TEMPTED && ` At most ${MOST_TEMPTED} are listed.`;
  return (
    rows.length > 0 &&
    markup`<section id="tempted">
<h2>Who is tempted to leave</h2>
<p class="note">These groups would ${words.earn} ${words.more} on their own. Those that would ${words.gain} most${perMember && ' per member'} come first.${others}</p>
${table(perMember ? [...header, 'Per member'] : header, rows)}
</section>`
  );
}
