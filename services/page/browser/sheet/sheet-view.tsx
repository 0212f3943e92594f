import type { Choice, Question } from '@ddpstar/game/question';
import { countOf, formatCount } from '@ddpstar/report/amounts';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Reading } from '../../src/reading-types.ts';
import type { Loaded } from '../hooks.ts';
import { asSentence, inPageWords } from '../page-words.ts';
import { type Answers, withChoice } from './answers.ts';
import { PreviewTable } from './preview-table.tsx';
import { QuestionView } from './question-view.tsx';
import { Switch } from './switch.tsx';

interface Props {
  fileName: string;
  loaded: Loaded<Reading>;
  /** The last holds now. */
  steps: Answers[];
  isFolded: boolean;
  onAnswer: (steps: Answers[]) => void;
  onRetry: () => void;
}

export function SheetView({ fileName, loaded, steps, isFolded, onAnswer, onRetry }: Props): JSX.Element {
  const { value: reading, problem, isBusy } = loaded;
  const [isOpened, setOpened] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    // A switch that was used keeps the focus. A question that was answered is gone.
    if (!isFolded && document.activeElement === document.body) heading.current?.focus();
  }, [reading]);
  useLayoutEffect(() => setOpened(false), [isFolded]);

  const answers = steps[steps.length - 1];
  const choose = (question: Question, choice: Choice): void => {
    if (!isBusy && !choice.isChosen) onAnswer([...steps, withChoice(answers, question, choice)]);
  };
  const back = steps.length > 1 ? () => onAnswer(steps.slice(0, -1)) : undefined;
  const isShown = !isFolded || isOpened;
  // A plan that ignores who must not meet would mislead, so this stays in view.
  const warnings = reading?.remarks.filter((remark) => remark.includes('--apart')) ?? [];
  const preview = reading?.preview ?? problem?.question?.preview;

  return (
    <section class="card sheet" aria-labelledby="sheet" aria-busy={isBusy}>
      <div class="head">
        <h2 id="sheet" ref={heading} tabIndex={-1}>
          <span class="step" aria-hidden="true">
            1
          </span>
          <bdi>{fileName}</bdi>
        </h2>
        <p role="status">{isBusy ? 'Reading…' : reading && summaryOf(reading)}</p>
        {isFolded && reading && (
          <button class="link" aria-expanded={isOpened} onClick={() => setOpened(!isOpened)}>
            How it was read
          </button>
        )}
      </div>
      {problem && <QuestionView {...{ problem, fileName }} onChoose={choose} onBack={back} onRetry={onRetry} />}
      {warnings.map((warning) => (
        <p key={warning} class="note warn">
          {asSentence(warning, '', reading?.agents)}
        </p>
      ))}
      {isShown && preview && <PreviewTable {...preview} />}
      {isShown && reading && (
        <>
          {switchesOf(reading, answers).map((question) => (
            <Switch key={question.text} question={question} onChoose={choose} />
          ))}
          <p class="hint">
            Read as{' '}
            {[reading.sentence, ...reading.remarks]
              .filter((remark) => !warnings.includes(remark))
              .map((remark) => inPageWords(remark, reading.agents))
              .filter(Boolean)
              .join('; ')}
            .{' '}
            {back && (
              <button class="link" onClick={back}>
                Undo the last answer
              </button>
            )}
          </p>
        </>
      )}
    </section>
  );
}

function switchesOf({ choices }: Reading, { answered }: Answers): Question[] {
  const isOffered = ({ text }: Question): boolean => choices.some((offered) => offered.text === text);
  return [...choices, ...answered.filter((question) => question.choices.length > 1 && !isOffered(question))];
}

function summaryOf({ kind, sense, agents, count }: Reading): string {
  const names = countOf(agents.length, 'name');
  if (kind === 'vote') return `A vote among ${countOf(agents.length, 'voter')}`;
  if (kind === 'network') return `A network of ${names}`;
  if (count === undefined) return `${names}, and the ${sense} of each group`;
  if (kind === 'wishes') return `${names} and ${formatCount(count)} ${count === 1 ? 'wish' : 'wishes'}`;
  if (kind === 'pairs')
    return `${names}, and the ${sense === 'cost' ? 'costs' : 'scores'} of ${countOf(count, 'pair')}`;
  return `${names}, and the ${sense}s of ${countOf(count, 'possible group')}`;
}
