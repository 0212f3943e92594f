// Memory that is taken and given back like a stack, as a depth-first search uses it.
import { Vector } from '../simplex/vector';

/** It has trapped for lack of memory. */
export let isFull = false;
let top: usize = (__heap_base + 63) & ~63;

export function mark(): usize {
  return top;
}

/** Gives back all that was taken since this mark. */
export function release(mark: usize): void {
  top = mark;
}

/** Whatever was there before. */
export function take(bytes: usize): usize {
  const start = top;
  top += (bytes + 63) & ~63;
  const pages = ((top >>> 16) as i32) + 1 - memory.size();
  isFull = pages > 0 && memory.grow(pages + 64) < 0;
  if (isFull) unreachable();
  return start;
}

export function vector<T>(length: i32): Vector<T> {
  return changetype<Vector<T>>(take((length as usize) << alignof<T>()));
}

export function zeros<T>(length: i32): Vector<T> {
  const taken = vector<T>(length);
  taken.clear(length);
  return taken;
}
