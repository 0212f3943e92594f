import { MAX_BEST } from '@ddpstar/game/options';
import type { PayoffChoice } from '@ddpstar/protocol/result';
import { INDEX_MEANINGS, INDEX_NAMES } from '@ddpstar/report/vote';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Reading } from '../src/reading-types.ts';
import type { Problem } from './api.ts';
import { NamePicker } from './parts/name-picker.tsx';
import { ProblemNote } from './parts/problem-note.tsx';
import { LABELS, type NameRule, obstacleTo, payoffOf, type Rules, SHARING } from './rules.ts';

interface Fields {
  reading: Reading;
  rules: Rules;
  onChange: (rules: Rules) => void;
}

interface Props extends Fields {
  refusal?: Problem;
  isBusy: boolean;
  onSolve: () => void;
}

export function RulesForm({ refusal, isBusy, onSolve, ...fields }: Props): JSX.Element {
  const isVote = fields.reading.kind === 'vote';
  const submit = (event: Event): void => {
    event.preventDefault();
    onSolve();
  };
  return (
    <form class="card rules" aria-labelledby="rules" onSubmit={submit}>
      <h2 id="rules">
        <span class="step" aria-hidden="true">
          2
        </span>
        Rules
      </h2>
      {isVote ? <VoteFields {...fields} /> : <GroupFields {...fields} />}
      {refusal && <ProblemNote problem={refusal} />}
      <button class="primary" aria-disabled={isBusy}>
        {isVote ? 'Work out the power' : 'Find the best groups'}
      </button>
    </form>
  );
}

function GroupFields(fields: Fields): JSX.Element {
  const { reading, rules, onChange } = fields;
  const payoff = payoffOf(rules, reading);
  const count = (name: 'minSize' | 'maxSize' | 'minGroups' | 'maxGroups' | 'best'): JSX.Element => (
    <label>
      {LABELS[name]}
      <input
        type="number"
        inputMode="numeric"
        min={1}
        max={name === 'best' ? MAX_BEST : undefined}
        placeholder={name === 'best' ? '1' : 'any'}
        disabled={name === 'best' && rules.grandCoalition}
        defaultValue={rules[name]}
        onInput={({ currentTarget }) => onChange({ ...rules, [name]: currentTarget.valueAsNumber || undefined })}
      />
    </label>
  );
  const tick = (name: 'grandCoalition' | 'sidePayments', ticked: boolean): JSX.Element => (
    <label class="tick">
      <input
        type="checkbox"
        checked={rules[name] === ticked}
        onChange={({ currentTarget }) => onChange({ ...rules, [name]: currentTarget.checked ? ticked : undefined })}
      />
      {LABELS[name]}
    </label>
  );
  const isUnlimited = reading.kind === 'wishes' && (rules.maxSize ?? rules.minGroups) === undefined;
  return (
    <>
      <div class="pair">
        {count('minSize')}
        {count('maxSize')}
        {count('minGroups')}
        {count('maxGroups')}
      </div>
      {isUnlimited && <p class="hint">Set the largest group. Otherwise one big group meets every wish.</p>}
      <NameRules {...fields} />
      <label>
        {LABELS.payoff}
        <select
          value={payoff}
          aria-describedby="sharing"
          onChange={({ currentTarget }) => onChange({ ...rules, payoff: currentTarget.value as PayoffChoice })}
        >
          {(Object.keys(SHARING) as PayoffChoice[]).map((choice) => {
            const obstacle = obstacleTo(choice, rules, reading);
            return (
              <option key={choice} value={choice} disabled={obstacle !== undefined}>
                {SHARING[choice].label}
                {obstacle && ` (${obstacle})`}
              </option>
            );
          })}
        </select>
      </label>
      <p id="sharing" class="hint">
        {SHARING[payoff].about}
      </p>
      {payoff !== 'none' && tick('sidePayments', false)}
      {(payoff !== 'none' || rules.grandCoalition) && tick('grandCoalition', true)}
      {count('best')}
    </>
  );
}

function NameRules({ reading, rules, onChange }: Fields): JSX.Element {
  const adders = useRef<HTMLDivElement>(null);
  const change = (names: NameRule[]): void => onChange({ ...rules, names });
  const remove = (at: number): void => {
    change(rules.names.toSpliced(at, 1));
    adders.current?.querySelector('button')?.focus();
  };
  return (
    <>
      {rules.names.map(({ kind, names }, at) => (
        <div key={at} class="name-rule">
          <NamePicker
            label={LABELS[kind]}
            all={reading.agents}
            picked={names}
            takesFocus={adders.current?.contains(document.activeElement)}
            onChange={(picked) => change(rules.names.with(at, { kind, names: picked }))}
          />
          <button type="button" class="link" aria-label={`Remove rule ${at + 1}`} onClick={() => remove(at)}>
            Remove
          </button>
          {names.length === 1 && <p class="hint">This counts once it has a second name.</p>}
        </div>
      ))}
      <div ref={adders} class="pair">
        {(['together', 'apart'] as const).map((kind) => (
          <button key={kind} type="button" onClick={() => change([...rules.names, { kind, names: [] }])}>
            + {LABELS[kind]}
          </button>
        ))}
      </div>
    </>
  );
}

function VoteFields({ reading, rules, onChange }: Fields): JSX.Element {
  const index = payoffOf(rules, reading) as keyof typeof INDEX_NAMES;
  return (
    <>
      <label>
        {LABELS.quota}
        <input
          type="text"
          placeholder="majority"
          aria-describedby="quota"
          value={rules.quota ?? ''}
          onInput={({ currentTarget }) => onChange({ ...rules, quota: currentTarget.value })}
        />
      </label>
      <p id="quota" class="hint">
        A number of votes, or a share such as 2/3 or 65%. Left empty, it is more than half.
      </p>
      <label>
        Measure of power
        <select
          value={index}
          onChange={({ currentTarget }) => onChange({ ...rules, payoff: currentTarget.value as PayoffChoice })}
        >
          {Object.entries(INDEX_NAMES).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <p class="hint">{INDEX_MEANINGS[index]}</p>
    </>
  );
}
