import { formatCount } from '@ddpstar/report/amounts';
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { searchable } from './search.ts';

const MOST_SHOWN = 7;

interface Props {
  label: string;
  all: readonly string[];
  picked: readonly string[];
  takesFocus?: boolean;
  onChange: (picked: string[]) => void;
}

/** A combobox that shows only the best few matches, so that it is as quick with thousands of names. */
export function NamePicker({ label, all, picked, takesFocus, onChange }: Props): JSX.Element {
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  const keys = useMemo(() => all.map(searchable), [all]);
  useLayoutEffect(() => void (takesFocus && field.current?.focus()), []);

  const matches = isOpen ? matchesOf(searchable(typed), all, keys).filter((name) => !picked.includes(name)) : [];
  const shown = matches.slice(0, MOST_SHOWN);
  const type = (text: string, opens: boolean): void => {
    setTyped(text);
    setActive(0);
    setOpen(opens);
  };
  const pick = (name: string): void => {
    onChange([...picked, name]);
    type('', false);
  };

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && isOpen) setActive((active + step + shown.length) % shown.length || 0);
    else if (step) setOpen(true);
    else if (event.key === 'Enter' && isOpen) {
      if (shown.length > 0) pick(shown[active]);
    } else if (event.key === 'Escape') type('', false);
    else if (event.key === 'Backspace' && typed === '') onChange(picked.slice(0, -1));
    else return;
    event.preventDefault();
  }

  return (
    <div class="picker">
      <label for={id}>{label}</label>
      <div class="picked">
        {picked.map((name) => (
          <button
            key={name}
            type="button"
            class="name"
            aria-label={`Remove ${name}`}
            onClick={() => {
              onChange(picked.filter((other) => other !== name));
              field.current?.focus();
            }}
          >
            <bdi>{name}</bdi>
          </button>
        ))}
        <input
          ref={field}
          id={id}
          type="text"
          role="combobox"
          placeholder={picked.length > 0 ? 'Add…' : 'Type a name…'}
          autocomplete="off"
          spellcheck={false}
          aria-autocomplete="list"
          aria-expanded={shown.length > 0}
          aria-controls={`${id}-list`}
          aria-activedescendant={shown.length > 0 ? `${id}-${active}` : undefined}
          value={typed}
          onInput={({ currentTarget }) => type(currentTarget.value, true)}
          onClick={() => setOpen(true)}
          onBlur={() => type('', false)}
          onKeyDown={onKeyDown}
        />
      </div>
      {/* A press must not take the focus from the field, which would close the list before the click. */}
      <div class="matches" hidden={!isOpen} onMouseDown={(event) => event.preventDefault()}>
        <ul id={`${id}-list`} role="listbox" aria-label="Names">
          {shown.map((name, at) => (
            <li key={name} id={`${id}-${at}`} role="option" aria-selected={at === active} onClick={() => pick(name)}>
              <bdi>{name}</bdi>
            </li>
          ))}
        </ul>
        <p class="hint" role="status">
          {isOpen && shown.length === 0 && 'No such name in the sheet'}
          {matches.length > shown.length && `Type to find ${formatCount(matches.length - shown.length)} more`}
        </p>
      </div>
    </div>
  );
}

/** The very name first, then those that start so, then those that hold it. */
function matchesOf(wanted: string, all: readonly string[], keys: readonly string[]): string[] {
  const ranks: string[][] = [[], [], []];
  keys.forEach((key, at) => {
    if (key.includes(wanted)) ranks[key === wanted ? 0 : key.startsWith(wanted) ? 1 : 2].push(all[at]);
  });
  return ranks.flat();
}
