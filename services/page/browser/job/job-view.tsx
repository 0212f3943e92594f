import type { Progress } from '@ddpstar/protocol/result';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Reading } from '../../src/reading-types.ts';
import type { Job, Problem } from '../api.ts';
import { useFocus, useLoaded } from '../hooks.ts';
import { ProblemNote } from '../parts/problem-note.tsx';
import { Downloads } from '../result/downloads.tsx';
import { Plans } from '../result/plans.tsx';
import { Verdict } from '../result/verdict.tsx';
import { VoteView } from '../result/vote-view.tsx';
import { WhyNot } from '../result/why-not.tsx';
import type { Run } from '../workspace.tsx';
import { follow } from './follow.ts';
import { ProgressView } from './progress-view.tsx';

/** The chart's history. Past this, every second look is dropped. */
const MOST_LOOKS = 200;

interface Props {
  run: Run;
  file?: File;
  reading?: Reading;
  isStale?: boolean;
  onTogether?: (names: string[]) => void;
}

export function JobView({ run, file, reading, isStale, onTogether }: Props): JSX.Element {
  const [looks, setLooks] = useState<Progress[]>([]);
  const [isCutOff, setCutOff] = useState(false);
  const onLook = (job?: Job): void => {
    const progress = job?.progress;
    setCutOff(!job);
    if (progress) setLooks((all) => [...all.filter((_, at) => all.length < MOST_LOOKS || at % 2 === 0), progress]);
  };
  const { value: job, problem: lost, isBusy } = useLoaded((signal) => follow(run.id, signal, onLook), []);
  const heading = useFocus<HTMLHeadingElement>();
  const section = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    // The stop button may have had the focus. Whoever is changing the rules meanwhile keeps it.
    if (document.activeElement === document.body) heading.current?.focus();
    if (
      document.activeElement === heading.current &&
      innerHeight < 2 * (section.current?.getBoundingClientRect().top ?? 0)
    )
      section.current?.scrollIntoView();
  }, [isBusy]);

  const result = job?.result;
  const problem = lost ?? (job?.state === 'failed' ? (job as Problem) : undefined);
  return (
    <section ref={section} class="card result" aria-labelledby="result">
      <div class="head">
        <h2 id="result" ref={heading} tabIndex={-1}>
          <span class="step" aria-hidden="true">
            3
          </span>
          Result
        </h2>
        {job && result && <Downloads job={job} />}
      </div>
      <p class="unseen" role="status">
        {result && 'The result is ready.'}
      </p>
      {isBusy && <ProgressView id={run.id} looks={looks} isCutOff={isCutOff} />}
      {problem && <ProblemNote problem={problem} fileName={job?.title} names={reading?.agents} />}
      {result && isStale && (
        <p class="note warn">The rules have changed since this result. Search again to use them.</p>
      )}
      {result && 'vote' in result && <VoteView result={result} />}
      {result && !('vote' in result) && (
        <>
          <Verdict result={result} wishes={reading?.wishes} />
          <Plans result={result} wishes={reading?.wishes} />
        </>
      )}
      {result && <WhyNot {...{ run, file, result, onTogether }} />}
    </section>
  );
}
