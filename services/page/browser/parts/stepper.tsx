import type { ComponentChildren, JSX } from 'preact';

interface Props {
  /** What is stepped through: "plan", "page". */
  noun: string;
  at: number;
  count: number;
  onStep: (at: number) => void;
  children: ComponentChildren;
}

/** A button at its end is only marked as disabled, since one that is disabled would lose the focus. */
export function Stepper({ noun, at, count, onStep, children }: Props): JSX.Element {
  const button = (to: number, label: string, sign: string): JSX.Element => {
    const isOff = to < 0 || to >= count;
    return (
      <button aria-label={`${label} ${noun}`} aria-disabled={isOff} onClick={() => isOff || onStep(to)}>
        {sign}
      </button>
    );
  };
  return (
    <div class="stepper">
      {button(at - 1, 'Previous', '‹')}
      <span role="status">{children}</span>
      {button(at + 1, 'Next', '›')}
    </div>
  );
}
