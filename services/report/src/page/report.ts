import type { PairGame } from '@ddpstar/game/pair-game';
import type { AnyResult, Result, StructureResult, WeightedCoalition } from '@ddpstar/protocol/result';
import { countOf, formatCount } from '../amounts.ts';
import { largest, needsOverview } from '../overview.ts';
import { describeAllTogether } from '../pairs.ts';
import { coalitionShares, hasPayoffs, partsOf, temptedGroups, totalShare } from '../shares.ts';
import { remedies, remediesHeading } from '../remedies.ts';
import {
  describeBound,
  describeGrandCoalition,
  describeStability,
  describeStructure,
  formatFor,
  isStable,
  WORDS,
} from '../wording.ts';
import { groupList, type Markup, markup, page, table } from './html.ts';
import { coalitionsSection, overviewSections, planSection } from './overview-sections.ts';
import { matrixSection, PAIR_STYLE, wishesSection } from './pair-sections.ts';
import { sharesSection, sidePaymentsSection, temptedSection } from './payoff-sections.ts';
import { alternativesSection, rulesSection } from './rule-sections.ts';
import { OVERVIEW_STYLE, STYLE } from './style.ts';
import { triangleSection } from './triangle-section.ts';
import { workSection } from './work-section.ts';

const FEW_CLAIMS = 10;

/** What a result does not hold. Of a detached job, only the title is known. */
export interface About {
  title: string;
  readAs?: string;
  pairs?: PairGame;
}

export function renderReport(result: AnyResult, { title, readAs, pairs }: About): string {
  const allTogether = describeAllTogether(result, pairs);
  const { maxSize } = result.options;
  const main = markup`<main${hasLongAmounts(result) && markup` class="long"`}>
<header>
<h1>Coalition report</h1>
<p class="subject"><bdi>${title}</bdi> · ${countOf(result.agents.length, 'agent')}${maxSize !== null && ` · at most ${maxSize} to a coalition`}</p>
${!result.optimal && markup`<p class="warning"><b>Not proven optimal.</b> ${describeBound(result)}</p>`}
<p>${describeStructure(result)} ${describeStability(result)}</p>
${describeGrandCoalition(result).map((sentence) => markup`<p class="note">${sentence}</p>`)}${allTogether !== undefined && markup`<p class="warning">${allTogether}</p>`}${keyFigures(result)}${remedyList(remedies(result))}
</header>
${rulesSection(result)}${structureSections(result)}${pairs && [wishesSection(result, pairs), matrixSection(result, pairs)]}
${result.optimal && hasPayoffs(result) && result.payoffRule !== 'banzhaf' && sidePaymentsSection(result)}${alternativesSection(result)}${result.optimal && [hasPayoffs(result) && stabilitySections(result), evidenceSection(result)]}
${workSection(result)}
${readAs !== undefined && markup`<p id="source" class="note">The game was read as ${readAs}.</p>`}${needsOverview(result) && planSection(result)}
</main>`;
  return page(
    `Coalition report: ${title}`,
    [STYLE, needsOverview(result) && OVERVIEW_STYLE, pairs && PAIR_STYLE],
    main,
  );
}

function structureSections(result: AnyResult): Markup {
  if (needsOverview(result)) return overviewSections(result);
  if (hasPayoffs(result)) return sharesSection(result);
  return coalitionsSection(result, { heading: 'Who works with whom', rows: coalitionShares(result) });
}

function stabilitySections(result: Result): Markup {
  if (result.payoffRule === 'banzhaf') return markup`${result.coreNonEmpty === false && claimsSection(result)}`;
  return markup`${temptedSection(result)}${triangleSection(result)}${result.coreNonEmpty === false && claimsSection(result)}`;
}

/** Whether a row's amounts are too long to stand side by side on a phone. */
function hasLongAmounts(result: AnyResult): boolean {
  const format = formatFor(result);
  const { standAlone, gain } = totalShare(result);
  const tempted =
    result.optimal && hasPayoffs(result)
      ? temptedGroups(result).flatMap(({ value, payoff, gain }) => [value, payoff, gain])
      : [];
  const exceed = (letters: number, amounts: (number | null)[]): boolean =>
    amounts.some((amount) => amount !== null && format(amount).length > letters);
  // In an overview the totals stand beside a short label, and not beside a name.
  return (
    exceed(needsOverview(result) ? 11 : 8, [result.value, standAlone, gain]) ||
    exceed(8, [...partsOf(result), ...result.standAlone, ...tempted])
  );
}

function keyFigures(result: AnyResult): Markup {
  const format = formatFor(result);
  const cost = result.sense === 'cost';
  const { gain } = totalShare(result);
  const figures = [
    [cost ? 'Total cost' : 'Total value', format(result.value)],
    gain !== null && [cost ? 'Saved together' : 'Gained together', format(gain)],
    ['Coalitions', formatCount(result.structure.length)],
    hasPayoffs(result) &&
      result.payoffRule !== 'banzhaf' && ['Shares', result.optimal ? stabilityWord(isStable(result)) : 'Unchecked'],
  ].filter((figure) => figure !== false);

  return markup`<dl class="figures">${figures.map(([name, figure]) => markup`<div><dt>${name}</dt><dd>${figure}</dd></div>`)}</dl>`;
}

function remedyList(choices: readonly string[]): Markup | false {
  const items = choices.map((choice) => markup`<li>${choice}</li>`);
  return items.length > 0 && markup`<div id="remedies"><h3>${remediesHeading(choices)}</h3><ul>${items}</ul></div>`;
}

function stabilityWord(stable: boolean | undefined): string {
  return stable === undefined ? 'Not proven' : stable ? 'Stable' : 'Unstable';
}

function evidenceSection(result: Result | StructureResult): Markup {
  return markup`<section id="evidence">
<h2>How to check this</h2>
<p>Anyone who has the game and this result as JSON can check it, apart from the solver, with <code>ddpstar verify</code>. <code>ddpstar explain</code> shows what any group could do on its own.</p>
<p class="note">The game's fingerprint is <code>${result.certificate.gameHash}</code>.</p>
</section>`;
}

function claimsSection(result: Result): Markup {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const { balancedWeights } = result.certificate;
  const claimed = balancedWeights.reduce((total, { value, weight }) => total + weight * value, 0);
  const isCut = needsOverview(result) && balancedWeights.length > FEW_CLAIMS;
  // Most groups of a large game have a weight of 1 and clash with no other, so they show nothing.
  const clash = ({ value, weight }: WeightedCoalition): number => (weight < 1 - 1e-9 ? Math.abs(value) : -1);
  const shown = isCut ? largest(balancedWeights, clash, FEW_CLAIMS) : balancedWeights;
  const rows = shown.map(({ members, value, weight }) => [
    groupList(members),
    format(value),
    String(Number(weight.toPrecision(3))),
  ]);
  return markup`<section id="claims">
<h2>Why no shares are stable</h2>
<p class="note">${isCut ? `The claims of ${formatCount(balancedWeights.length)} groups` : markup`These groups' claims`} cannot all be met. Counted by their weights, they hold every agent exactly once, and on their own they would ${words.earn} ${format(claimed)}, against the real total of ${format(result.value)}.${isCut && ` Here are ${FEW_CLAIMS} of them, starting with the largest that overlap.`}</p>
${table(['Group', 'On its own', 'Weight'], rows)}
</section>`;
}
