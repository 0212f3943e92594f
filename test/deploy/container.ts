import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const readText = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');

/** One container as an engine would start it, whether the compose file or a manifest describes it. */
export interface Container {
  name: string;
  program: 'ddpstar' | 'nats';
  /** For ddpstar, what follows the image's entry point. */
  command: string[];
  env: Record<string, string>;
  /** Each mounted folder, with the text of its files by name. */
  mounts: Record<string, Record<string, string>>;
  /** The addresses at which others reach it, as HOST:PORT, with the port that each leads to. */
  addresses: Record<string, number>;
  /** A URL as seen from inside, or a command. */
  probes: (string | string[])[];
}
