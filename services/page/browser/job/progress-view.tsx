import type { Progress } from '@ddpstar/protocol/result';
import { amountFormat, formatPercent } from '@ddpstar/report/amounts';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../api.ts';

const PHASES: Record<Progress['phase'], string> = {
  waiting: 'Waiting for its turn',
  upload: 'Sending the sheet',
  values: 'Working out what each group is worth',
  prices: 'Narrowing down the groups',
  search: 'Searching for the best plan',
  cover: 'Searching for the best plan',
  payoffs: 'Working out the shares',
};

interface Props {
  id: string;
  looks: readonly Progress[];
  isCutOff: boolean;
}

export function ProgressView({ id, looks, isCutOff }: Props): JSX.Element {
  const [isStopping, setStopping] = useState(false);
  const { phase, fraction } = looks.at(-1) ?? {};
  const best = looks.findLast((look) => look.best !== undefined)?.best;
  const bound = looks.findLast((look) => look.bound !== undefined)?.bound;
  const format = amountFormat([best ?? 0, bound ?? 0], 0);
  const gap = best === undefined || bound === undefined ? undefined : Math.abs(bound - best);
  const figures = [
    ['best', 'Best so far', best === undefined ? '…' : format(best)],
    ['bound', 'No plan can beat', bound === undefined ? '…' : format(bound)],
    ['', 'Gap', gap === undefined ? '…' : gap > 0 && best ? formatPercent(gap, Math.abs(best)) : format(gap)],
  ];
  const stop = (): void => {
    setStopping(true);
    api.stop(id).catch(() => setStopping(false));
  };
  return (
    <div class="progress">
      <p role="status">
        {isCutOff
          ? 'The server does not answer. Trying again'
          : isStopping
            ? 'Stopping'
            : phase
              ? PHASES[phase]
              : 'Starting'}
        …
      </p>
      <progress
        key={fraction === undefined}
        aria-label="Progress"
        {...(fraction !== undefined && { value: fraction })}
      />
      {(best ?? bound) !== undefined && (
        <>
          <dl class="figures">
            {figures.map(([line, name, figure]) => (
              <div key={name}>
                <dt class={line}>{name}</dt>
                <dd>{figure}</dd>
              </div>
            ))}
          </dl>
          <Chart looks={looks.filter((look) => look.best !== undefined && look.bound !== undefined)} />
          <p class="hint">
            When the two lines meet, the plan is proven best. You can stop sooner, and keep the best so far.
          </p>
        </>
      )}
      <button aria-disabled={isStopping} onClick={stop}>
        {best === undefined ? 'Stop' : 'Stop and keep the best so far'}
      </button>
    </div>
  );
}

function Chart({ looks: given }: { looks: readonly Progress[] }): JSX.Element {
  // A line takes two points.
  const looks = given.length === 1 ? [given[0], given[0]] : given;
  const amounts = looks.flatMap(({ best = 0, bound = 0 }) => [best, bound]);
  const [low, high] = [Math.min(...amounts), Math.max(...amounts)];
  const points = (line: 'best' | 'bound'): string[] =>
    looks.map((look, at) => {
      const height = ((look[line] ?? 0) - low) / (high - low || 1);
      return `${(100 * at) / Math.max(1, looks.length - 1)},${90 - 80 * height}`;
    });
  const [best, bound] = [points('best'), points('bound')];
  return (
    <svg class="chart" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      <polygon points={[...best, ...bound.toReversed()].join(' ')} />
      <polyline class="best" points={best.join(' ')} />
      <polyline class="bound" points={bound.join(' ')} />
    </svg>
  );
}
