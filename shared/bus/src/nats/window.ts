/** Bounds the bytes in flight, first come first served. One task may always run, whatever its size. */
export class Window {
  private used = 0;
  private readonly queue = new Set<{ bytes: number; start(): void }>();

  constructor(private readonly capacity: number) {}

  async run<T>(bytes: number, task: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.queue.add({ bytes, start });
      this.admit();
    });
    try {
      return await task();
    } finally {
      this.used -= bytes;
      this.admit();
    }
  }

  private admit(): void {
    for (const next of this.queue) {
      if (this.used > 0 && this.used + next.bytes > this.capacity) return;
      this.queue.delete(next);
      this.used += next.bytes;
      next.start();
    }
  }
}
