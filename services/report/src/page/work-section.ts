import { actorCountOf, sizeRoundKinds } from '@ddpstar/protocol/layout';
import type { AnyResult, RoundStats, Stats } from '@ddpstar/protocol/result';
import type { RoundKind } from '@ddpstar/protocol/subjects';
import { formatCount } from '../amounts.ts';
import { barChart } from './bars.ts';
import { type Markup, markup, nameList, table } from './html.ts';

const STAGES: Record<string, string | undefined> = {
  value: 'Valuing the groups',
  survey: 'Reading the values',
  price: 'Bounding the total and testing shares',
  cover: "Finding each group's best split",
  search: 'Searching for the best structure',
  grand: 'Comparing the best splits of all agents',
  shapley: 'Working out what each agent adds',
  audit: "Checking each other's work",
} satisfies Partial<Record<RoundKind, string>>;

export function workSection({ agents, stats }: AnyResult): Markup {
  const actors = actorCountOf(agents.length);
  const inBlocks = actors < agents.length;
  const names = inBlocks ? Array.from({ length: actors }, (_, actor) => String(actor + 1)) : agents;
  const perActor = names.map((_, actor) => sum(stats.rounds.map(({ work }) => work[actor] ?? 0)));
  const stages = [...byStage(stats)].map(([name, rounds]) => ({
    name,
    milliseconds: sum(rounds.map(({ milliseconds }) => milliseconds)),
    steps: sum(rounds.map(({ work }) => sum(work))),
  }));
  const [actorBar, stageBar] = [barChart(perActor), barChart(stages.map(({ steps }) => steps))];
  const actorRows = names.map((name, actor) => [
    nameList([name]),
    formatCount(perActor[actor]),
    actorBar({ amount: perActor[actor], look: 'solid' }),
  ]);
  const stageRows = stages.map(({ name, milliseconds, steps }) => [
    name,
    formatTime(milliseconds),
    formatCount(steps),
    stageBar({ amount: steps, look: 'solid' }),
  ]);
  const parts = inBlocks ? `${actors} parts, each for many agents` : 'one part for each agent';
  return markup`<section id="work" class="work runs-on">
<h2>How the work was divided</h2>
<p class="note">The computation was divided into ${parts}. A step is a group valued or looked at, a split added up, or a move in the search. Times are those of the slowest part.</p>
<section><h3>Per ${inBlocks ? 'part' : 'agent'}</h3>${table([inBlocks ? 'Part' : 'Agent', 'Steps', ''], actorRows)}</section>
<section><h3>Per stage</h3>${table(['Stage', 'Time', 'Steps', ''], stageRows)}</section>
</section>`;
}

/** A round is named like `price.12`. A result sums those past its limit under a name of no kind. */
function byStage(stats: Stats): Map<string, RoundStats[]> {
  const ofSize = sizeRoundKinds(stats).values === 'size' ? 'value' : 'cover';
  const stages = new Map<string, RoundStats[]>();
  for (const round of stats.rounds) {
    const [kind] = round.name.split('.');
    const stage = STAGES[kind === 'size' ? ofSize : kind] ?? 'The rest';
    if (!stages.get(stage)?.push(round)) stages.set(stage, [round]);
  }
  return stages;
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

function formatTime(milliseconds: number): string {
  if (milliseconds < 1) return '< 1 ms';
  return milliseconds < 10_000 ? `${formatCount(milliseconds)} ms` : `${formatCount(milliseconds / 1000)} s`;
}
