import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { spawnContained } from './process-groups.ts';

const MAX_LINE_LENGTH = 2 ** 20;
const KEPT_ERROR_OUTPUT = 2000;
const GRACE_MILLISECONDS = 1000;

/** A child process that is spoken to in lines. */
export class Program {
  /** Resolves, once the process is gone, with why it ended and the last of its error output. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcessWithoutNullStreams;
  private reason?: string;
  private errorOutput = '';
  private partialLine = '';

  constructor(
    [command, ...args]: string[],
    env: NodeJS.ProcessEnv,
    private readonly onLine: (line: string) => void,
  ) {
    const child = (this.child = spawnContained(command, args, env));
    child.on('error', (error: NodeJS.ErrnoException) => {
      const missing = args.length > 0 ? `${command} was not found on the PATH` : 'its interpreter was not found';
      this.reason ??= error.code === 'ENOENT' ? `${missing}; install it` : error.message;
    });
    // A broken pipe means that it has exited, which says more.
    child.stdin.on('error', () => {});
    child.stdout.setEncoding('utf8').on('data', (text: string) => this.read(text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-KEPT_ERROR_OUTPUT);
    });
    // Something that left the process group may hold the pipes open.
    child.once('exit', () => this.afterGrace(() => [child.stdout, child.stderr].forEach((pipe) => pipe.destroy())));
    this.ended = new Promise((resolve) => {
      child.once('close', (code, signal) => {
        this.reason ??= signal ? `it was ended by ${signal}` : `it exited with code ${code} before it answered`;
        const output = this.errorOutput.replaceAll('\r\n', '\n').trimEnd();
        resolve(output ? `${this.reason}\nIts error output ended with:\n${output}` : this.reason);
      });
    });
  }

  get alive(): boolean {
    return this.reason === undefined && this.child.exitCode === null && this.child.signalCode === null;
  }

  send(message: unknown): void {
    this.child.stdin.write(`${JSON.stringify(message)}\n`);
  }

  kill(reason: string): void {
    this.reason ??= reason;
    this.child.kill('SIGKILL');
  }

  /** Closes its input, and gives it a moment to tidy up. */
  dismiss(reason: string): void {
    this.reason ??= reason;
    this.child.stdin.end();
    this.afterGrace(() => this.kill(reason));
  }

  private afterGrace(action: () => void): void {
    const timer = setTimeout(action, GRACE_MILLISECONDS);
    void this.ended.then(() => clearTimeout(timer));
  }

  private read(text: string): void {
    const lines = (this.partialLine + text).split('\n');
    this.partialLine = lines.pop() ?? '';
    for (const line of lines) {
      if (this.reason === undefined && line.trim() !== '') this.onLine(line.trim());
    }
    if (this.partialLine.length <= MAX_LINE_LENGTH) return;
    this.partialLine = '';
    this.kill(`it wrote a line of more than ${MAX_LINE_LENGTH} characters`);
  }
}
