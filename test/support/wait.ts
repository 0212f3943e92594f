import { setTimeout as delay } from 'node:timers/promises';

/** Polls until `check` gives something truthy. The limit only ends a hang: no test asserts speed. */
export async function until<T>(check: () => T | Promise<T>, what: string | (() => string), seconds = 240) {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await delay(25)) {
    const found = await check();
    if (found) return found as NonNullable<T>;
  }
  throw new Error(`Gave up waiting for ${typeof what === 'string' ? what : what()}`);
}
