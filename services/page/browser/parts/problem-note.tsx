import type { JSX } from 'preact';
import type { Problem } from '../api.ts';
import { asSentence } from '../page-words.ts';

const HEADINGS: Record<Problem['errorKind'], string> = {
  infeasible: 'No plan is possible',
  input: 'Something needs to change',
  cancelled: 'Stopped',
  failed: 'That did not work',
  unreachable: 'No connection',
};

interface Props {
  problem: Problem;
  fileName?: string;
  names?: readonly string[];
}

export function ProblemNote({ problem: { error, errorKind }, fileName, names }: Props): JSX.Element {
  return (
    <div class={errorKind === 'failed' || errorKind === 'unreachable' ? 'note bad' : 'note warn'} role="alert">
      <b>{HEADINGS[errorKind]}</b>
      <p class="lines">
        {errorKind === 'cancelled'
          ? 'The search ended before it had found a plan.'
          : asSentence(error, fileName, names)}
      </p>
    </div>
  );
}
