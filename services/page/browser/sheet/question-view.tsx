import { ALL_CONTENTS, askContent } from '@ddpstar/formats/read/questions';
import type { Choice, Question } from '@ddpstar/game/question';
import type { JSX } from 'preact';
import type { Problem } from '../api.ts';
import { useFocus } from '../hooks.ts';
import { asSentence, inPageWords } from '../page-words.ts';
import { Switch } from './switch.tsx';

interface Props {
  problem: Problem;
  fileName: string;
  onChoose: (question: Question, choice: Choice) => void;
  onBack?: () => void;
  onRetry: () => void;
}

const CONTENT = askContent(ALL_CONTENTS);

export function QuestionView({ problem, fileName, onChoose, onBack, onRetry }: Props): JSX.Element {
  const heading = useFocus<HTMLHeadingElement>(problem);
  const question = problem.question?.isLastResort ? undefined : problem.question;
  const sheets = problem.question?.sheets;
  return (
    <div class="question">
      <div class={question ? 'note ask' : 'note bad'} role="group" aria-labelledby="question">
        <h3 id="question" ref={heading} tabIndex={-1} aria-describedby="question-detail">
          {question?.text ?? 'This sheet could not be read'}
        </h3>
        <p id="question-detail" class="lines">
          {question ? inPageWords(question.detail ?? '') : asSentence(problem.error, fileName)}
        </p>
        {question && (
          <div class="choices">
            {question.choices.map((choice, at) => (
              <button key={at} class="choice" onClick={() => onChoose(question, choice)}>
                <b>{choice.label}</b> {choice.detail && <span>{choice.detail}</span>}
              </button>
            ))}
          </div>
        )}
        {problem.question?.isLastResort && (
          <p>
            A sheet usually has a row for each person and their wishes, or for each possible group and its cost or
            profit. Correct yours, and drop it here or choose “New sheet”.
          </p>
        )}
        {problem.errorKind !== 'input' && <button onClick={onRetry}>Try again</button>}
        {onBack && (
          <button class="link" onClick={onBack}>
            Undo the last answer
          </button>
        )}
      </div>
      {sheets && <Switch question={sheets} onChoose={onChoose} />}
      {problem.question && (
        <details>
          <summary>The sheet holds something else</summary>
          <Switch question={CONTENT} onChoose={onChoose} />
        </details>
      )}
    </div>
  );
}
