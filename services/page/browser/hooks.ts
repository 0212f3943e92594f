import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Problem, problemOf } from './api.ts';
import { recall, remember } from './storage.ts';

/** State that survives a reload. */
export function useKept<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => recall<Value>(key) ?? initial);
  useLayoutEffect(() => remember(key, value), [value]);
  return [value, setValue];
}

export interface Loaded<Value> {
  isBusy: boolean;
  value?: Value;
  problem?: Problem;
}

/** Loads again when `inputs` change, and keeps the last outcome meanwhile, so that focus and scroll stay. */
export function useLoaded<Value>(load: (signal: AbortSignal) => Promise<Value>, inputs: unknown[]): Loaded<Value> {
  const [outcome, setOutcome] = useState<Omit<Loaded<Value>, 'isBusy'> & { inputs?: unknown[] }>({});
  useEffect(() => {
    const life = new AbortController();
    const settle = (settled: typeof outcome): void => {
      if (!life.signal.aborted) setOutcome({ ...settled, inputs });
    };
    load(life.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ problem: problemOf(error) }),
    );
    return () => life.abort();
  }, inputs);
  return { ...outcome, isBusy: !outcome.inputs?.every((input, at) => input === inputs[at]) };
}

/** Takes the keyboard and a screen reader to an element when it appears, or when `subject` changes. */
export function useFocus<Target extends HTMLElement>(subject?: unknown): RefObject<Target | null> {
  const target = useRef<Target>(null);
  useLayoutEffect(() => target.current?.focus(), [subject]);
  return target;
}
