import type { Choice, Question } from '@ddpstar/game/question';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface Props {
  question: Question;
  onChoose: (question: Question, choice: Choice) => void;
}

/** Buttons and not radios, since an arrow key would read the sheet anew for each choice that it passes. */
export function Switch({ question, onChoose }: Props): JSX.Element {
  const id = useId();
  return (
    <div class="switch" role="group" aria-labelledby={id}>
      <p id={id}>{question.text}</p>
      <div class="chips">
        {question.choices.map((choice, at) => (
          <button
            key={at}
            aria-pressed={choice.isChosen ?? false}
            title={choice.detail}
            onClick={() => onChoose(question, choice)}
          >
            {choice.label}
          </button>
        ))}
      </div>
      {question.detail && <p class="note warn">{question.detail}</p>}
    </div>
  );
}
