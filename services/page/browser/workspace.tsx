// One sheet: how it was read, the rules, and the result.
import type { Answer } from '@ddpstar/game/question';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api, type Problem, problemOf } from './api.ts';
import { useKept, useLoaded } from './hooks.ts';
import { JobView } from './job/job-view.tsx';
import { RulesForm } from './rules-form.tsx';
import { optionsOf, type Rules } from './rules.ts';
import { type Answers, NO_ANSWERS } from './sheet/answers.ts';
import { SheetView } from './sheet/sheet-view.tsx';

export interface Run {
  id: string;
  /** Unknown for a job from a link. */
  options?: Answer;
}

interface Props {
  file: File;
  run?: Run;
  onRun: (run?: Run) => void;
  onProblem: (problem?: Problem) => void;
}

export function Workspace({ file, run, onRun, onProblem }: Props): JSX.Element {
  const [steps, setSteps] = useKept<Answers[]>('answers', [NO_ANSWERS]);
  const [kept, setRules] = useKept<Rules>('rules', { names: [] });
  const [isSending, setSending] = useState(false);
  const [refusal, setRefusal] = useState<Problem>();
  const answers = steps[steps.length - 1];
  const loaded = useLoaded((signal) => api.read(file, answers.options, signal), [answers]);
  const reading = loaded.value;
  // Another column or sheet may have other names.
  const known = new Set(reading?.agents);
  const rules = {
    ...kept,
    names: kept.names.map((rule) => ({ ...rule, names: rule.names.filter((name) => known.has(name)) })),
  };

  function answer(next: Answers[]): void {
    onRun();
    setRefusal(undefined);
    setSteps(next);
  }

  function solve(wanted = rules): void {
    if (!reading || loaded.isBusy || isSending) return;
    const options = optionsOf(answers.options, wanted, reading);
    setRules(wanted);
    setSending(true);
    onProblem(undefined);
    setRefusal(undefined);
    void api
      .submit(file, options)
      .then(
        (id) => onRun({ id, options }),
        (error: unknown) => setRefusal(problemOf(error)),
      )
      .finally(() => setSending(false));
  }

  const isStale =
    run && reading && JSON.stringify(run.options) !== JSON.stringify(optionsOf(answers.options, rules, reading));
  return (
    <div class={reading ? 'workspace' : 'workspace unread'}>
      <h1 class="unseen">Your groups</h1>
      <SheetView
        fileName={file.name}
        loaded={loaded}
        steps={steps}
        isFolded={run !== undefined}
        onAnswer={answer}
        onRetry={() => setSteps(steps.with(-1, { ...answers }))}
      />
      {reading && (
        <RulesForm
          {...{ reading, rules, refusal }}
          isBusy={isSending || loaded.isBusy}
          onChange={setRules}
          onSolve={() => solve()}
        />
      )}
      {run && (
        <JobView
          key={run.id}
          {...{ run, file, reading, isStale }}
          onTogether={(names) => solve({ ...rules, names: [...rules.names, { kind: 'together', names }] })}
        />
      )}
    </div>
  );
}
