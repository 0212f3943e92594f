import { unlessAborted } from '@ddpstar/bus/signals';

interface Turn {
  caller: string;
  begin: () => void;
}

/** Lets a few pieces of work run at once. A free place goes to the waiting caller who has the fewest. */
export class Turns {
  private readonly waiting = new Set<Turn>();
  private readonly running = new Set<Turn>();

  constructor(private readonly places: number) {}

  async run<Value>(caller: string, signal: AbortSignal, act: () => Promise<Value>): Promise<Value> {
    const turn: Turn = { caller, begin: () => undefined };
    const begun = new Promise<void>((resolve) => (turn.begin = resolve));
    this.waiting.add(turn);
    this.fill();
    try {
      await unlessAborted(begun, signal);
      return await act();
    } finally {
      this.waiting.delete(turn);
      this.running.delete(turn);
      this.fill();
    }
  }

  private fill(): void {
    const held = ({ caller }: Turn): number => [...this.running].filter((turn) => turn.caller === caller).length;
    while (this.running.size < this.places && this.waiting.size > 0) {
      const next = [...this.waiting].reduce((best, turn) => (held(turn) < held(best) ? turn : best));
      this.waiting.delete(next);
      this.running.add(next);
      next.begin();
    }
  }
}
