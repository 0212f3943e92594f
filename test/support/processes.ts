import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { until } from './wait.ts';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export interface RunOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  input?: string | Uint8Array;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

const running = new Set<Process>();
process.on('exit', () => running.forEach((each) => each.signal('SIGKILL')));

/** A child process whose output is kept. It does not see the DDPSTAR_* variables of whoever runs the tests. */
export class Process {
  stdout = '';
  stderr = '';
  readonly exited: Promise<Exit>;
  private readonly child: ChildProcessWithoutNullStreams;

  constructor(command: string, args: string[], { env, cwd, input }: RunOptions = {}) {
    // Node reads extra certificates at each start, which can take longer than the command. Tests bring their own.
    const inherited = Object.entries(process.env).filter(([name]) => !/^(DDPSTAR_|NODE_EXTRA_CA_CERTS)/.test(name));
    this.child = spawn(command, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
    running.add(this);
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.child.on('error', (error) => (this.stderr += error.message));
    this.child.stdin.on('error', () => {}).end(input);
    this.exited = new Promise((resolve) => {
      this.child.on('close', (code, signal) => {
        running.delete(this);
        resolve({ code, signal, stdout: this.stdout, stderr: this.stderr });
      });
    });
  }

  get pid() {
    return this.child.pid;
  }

  get alive() {
    return running.has(this);
  }

  signal(name: NodeJS.Signals) {
    this.child.kill(name);
  }

  kill(name: NodeJS.Signals = 'SIGKILL') {
    this.signal(name);
    return this.exited;
  }

  /** Waits for a match in either output, and fails at once if the process ends without one. */
  waitFor(pattern: RegExp) {
    const wanted = () => `${pattern} from ${this.child.spawnargs.join(' ')}\n${this.stdout}${this.stderr}`;
    return until(() => {
      const match = pattern.exec(this.stdout) ?? pattern.exec(this.stderr);
      if (!match && !this.alive) throw new Error(`The process ended before ${wanted()}`);
      return match;
    }, wanted);
  }
}

/** Starts the built command, such as a service. The test must end it. */
export function startCli(args: string[], options?: RunOptions) {
  return new Process(process.execPath, [CLI, ...args], options);
}

export function runCli(args: string[], options?: RunOptions) {
  return startCli(args, options).exited;
}
