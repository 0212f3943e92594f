import { formatCount } from '@ddpstar/report/amounts';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Stepper } from './stepper.tsx';

interface Props<Item> {
  items: readonly Item[];
  size: number;
  noun: string;
  children: (shown: readonly Item[]) => JSX.Element;
}

export function Paged<Item>({ items, size, noun, children }: Props<Item>): JSX.Element {
  const [wanted, setPage] = useState(0);
  const count = Math.ceil(items.length / size);
  const page = Math.max(0, Math.min(wanted, count - 1));
  const [first, end] = [page * size, Math.min(items.length, (page + 1) * size)];
  return (
    <>
      {children(items.slice(first, end))}
      {count > 1 && (
        <Stepper noun={noun} at={page} count={count} onStep={setPage}>
          {formatCount(first + 1)}–{formatCount(end)} of {formatCount(items.length)} {noun}
        </Stepper>
      )}
    </>
  );
}
