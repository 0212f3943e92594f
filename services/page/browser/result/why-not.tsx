// "Why not these together?" has two answers: the best plan that seats them in one group, and what they could do alone.
import type { Answer } from '@ddpstar/game/question';
import { listRules } from '@ddpstar/game/rules';
import type { AnyResult } from '@ddpstar/protocol/result';
import type { VoteResult } from '@ddpstar/protocol/vote-result';
import { hasPayoffs, noiseOf } from '@ddpstar/report/shares';
import { formatFor, WORDS } from '@ddpstar/report/wording';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api, type Job, type Problem } from '../api.ts';
import { useLoaded } from '../hooks.ts';
import { follow } from '../job/follow.ts';
import { asSentence, inPageWords } from '../page-words.ts';
import { NamePicker } from '../parts/name-picker.tsx';
import { ProblemNote } from '../parts/problem-note.tsx';
import type { Run } from '../workspace.tsx';
import { GroupCards } from './group-cards.tsx';
import { type Group, planOf } from './groups.ts';

const TRIAL_SECONDS = 15;

interface Props {
  run: Run;
  file?: File;
  result: AnyResult | VoteResult;
  onTogether?: (names: string[]) => void;
}

export function WhyNot({ run, file, result, onTogether }: Props): JSX.Element {
  const [picked, setPicked] = useState<string[]>([]);
  const [asked, setAsked] = useState<{ names: string[]; turn: number }>();
  const isVote = 'vote' in result;
  const ask = (event: Event): void => {
    event.preventDefault();
    if (picked.length > 0) setAsked({ names: picked, turn: (asked?.turn ?? 0) + 1 });
  };
  const names = asked?.names ?? [];
  const isTogether = result.structure.some(({ members }) => names.every((name) => members.includes(name)));
  const isAside = !isVote && file !== undefined && names.length > 1;
  return (
    <div class="why-not">
      <h3>{isVote ? 'Could these win together?' : 'Why not these together?'}</h3>
      <form onSubmit={ask}>
        <NamePicker label="Names to ask about" all={result.agents} picked={picked} onChange={setPicked} />
        <button aria-disabled={picked.length === 0}>Ask</button>
      </form>
      <div aria-live="polite">
        {asked && (
          <div key={asked.turn}>
            {!isVote && isTogether && names.length > 1 && <p class="note good">They are together in the best plan.</p>}
            {!isVote && !isTogether && file && run.options && (
              <InOneGroup {...{ file, names, result, onTogether }} options={run.options} />
            )}
            {/* Without shares, what they could earn alone adds nothing to the answer above. */}
            {(!isAside || hasPayoffs(result)) && <OnTheirOwn id={run.id} all={result.agents} {...{ names, isAside }} />}
          </div>
        )}
      </div>
    </div>
  );
}

interface Trial {
  file: File;
  options: Answer;
  names: string[];
}

async function solveTogether({ file, options, names }: Trial, signal: AbortSignal): Promise<Job> {
  const together = [...(options.together ?? []), names];
  const bare = { payoff: 'none', best: undefined, sidePayments: undefined, timeLimit: TRIAL_SECONDS } as const;
  const id = await api.submit(file, { ...options, ...bare, together });
  return follow(id, signal).finally(() => signal.aborted && api.abandon(id));
}

function InOneGroup({
  result,
  onTogether,
  ...trial
}: Trial & Pick<Props, 'onTogether'> & { result: AnyResult }): JSX.Element {
  const { value: job, problem, isBusy } = useLoaded((signal) => solveTogether(trial, signal), []);
  if (isBusy) return <p class="hint">Looking for the best plan with them in one group…</p>;
  const other = job?.result as AnyResult | undefined;
  if (job?.errorKind === 'infeasible') {
    return (
      <p class="note warn">
        <b>They cannot be in one group.</b>{' '}
        {listRules(result.options, result.agents).length > 0
          ? asSentence(job.error ?? '', job.title, result.agents)
          : 'No plan that can be made of the groups in the sheet has them together.'}
      </p>
    );
  }
  if (!other) return <ProblemNote problem={problem ?? (job as Problem)} fileName={job?.title} names={result.agents} />;

  const format = formatFor(result);
  const change = Math.abs(other.value - result.value);
  const against =
    change <= noiseOf(result)
      ? 'as good as this one'
      : `${format(change)} ${other.value > result.value ? 'more' : 'less'} than this one`;
  const isAsked = (name: string): boolean => trial.names.includes(name);
  const holdsThem = ({ members }: Group): number => Number(members.some(({ name }) => isAsked(name)));
  const changed = planOf(result, other.structure).groups.filter(({ isNew }) => isNew);
  return (
    <>
      <p class="note ask">
        With them in one group, the best plan {other.optimal ? '' : `found in ${TRIAL_SECONDS} seconds `}
        {result.sense === 'cost' ? WORDS.cost.earns : 'totals'} {format(other.value)}: <b>{against}</b>. These groups
        would change:
      </p>
      <GroupCards
        header={[]}
        groups={changed.toSorted((one, next) => holdsThem(next) - holdsThem(one))}
        found={isAsked}
      />
      <button onClick={() => onTogether?.(trial.names)}>Keep them together, and search again</button>
    </>
  );
}

interface Asked {
  id: string;
  names: string[];
  all: string[];
  isAside: boolean;
}

function OnTheirOwn({ id, names, all, isAside }: Asked): JSX.Element | null {
  const { value, problem } = useLoaded((signal) => api.explain(id, names, signal), []);
  if (problem) return <ProblemNote problem={problem} names={all} />;
  if (!value) return isAside ? null : <p class="hint">Working it out…</p>;
  // Two pupils at tables of four cannot be a group of their own, and that is not what was asked.
  if (isAside && value.forbiddenBy) return null;
  const paragraphs = inPageWords(value.text, all).split('\n\n');
  return (
    <div class="explanation">
      {isAside && <h4>As a group of their own</h4>}
      {paragraphs.map((paragraph, at) => {
        const rows = paragraph.split('\n').map((line) => line.split(/ {2,}/));
        if (!rows.every(({ length }) => length > 1))
          return (
            <p key={at} class="lines">
              {paragraph}
            </p>
          );
        return (
          <dl key={at}>
            {rows.map(([name, amount, ...rest]) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd>
                  <b>{amount}</b> {rest.length > 0 && `(${rest.join(' ')})`}
                </dd>
              </div>
            ))}
          </dl>
        );
      })}
    </div>
  );
}
