import { take, zeros } from './arena';

const FIRST_BITS = 6;

/** A set of agents that partial partitions leave open. It lies in one piece, since look-ups go all over memory. */
@unmanaged
export class State {
  /** 0 in an empty slot. */
  open: i32;
  /** The place in the lineup of the last coalition on the way of most value. */
  last: i32;
  /** The most and the least of any way to it. Under a count's prices those need not be the same way. */
  value: f64;
  slack: f64;
}

/** A hash table. */
@unmanaged
export class States {
  count: i32;
  bits: i32;
  slots: usize;

  static empty(): States {
    const states = changetype<States>(take(offsetof<States>()));
    states.count = 0;
    states.bits = FIRST_BITS;
    states.slots = changetype<usize>(zeros<f64>(3 << FIRST_BITS));
    return states;
  }

  @inline
  at(slot: i32): State {
    return changetype<State>(this.slots + offsetof<State>() * slot);
  }

  /** Where the search for it starts. */
  @inline
  home(open: i32): State {
    return this.at(this.slotOf(open));
  }

  @inline
  slotOf(open: i32): i32 {
    return (open * (0x9e3779b1 as i32)) >>> (32 - this.bits);
  }

  /** Its state, or the empty one where that belongs. */
  @inline
  find(open: i32): State {
    let slot = this.slotOf(open);
    while (this.at(slot).open != open && this.at(slot).open != 0) slot = (slot + 1) & ((1 << this.bits) - 1);
    return this.at(slot);
  }

  @inline
  offer(open: i32, last: i32, value: f64, slack: f64): void {
    const state = this.find(open);
    const isNew = state.open == 0;
    if (isNew || slack < state.slack) state.slack = slack;
    if (isNew || value > state.value) {
      state.open = open;
      state.last = last;
      state.value = value;
    }
    if (isNew && 3 * ++this.count > 2 << this.bits) this.grow();
  }

  grow(): void {
    const from = this.slots;
    const end = from + (offsetof<State>() << this.bits);
    this.slots = changetype<usize>(zeros<f64>(3 << ++this.bits));
    for (let at = from; at < end; at += offsetof<State>()) {
      const old = changetype<State>(at);
      if (old.open == 0) continue;
      const state = this.find(old.open);
      state.open = old.open;
      state.last = old.last;
      state.value = old.value;
      state.slack = old.slack;
    }
  }
}
