import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openFunction } from '../open-function.ts';

export const NEVER = new AbortController().signal;
export const PATIENTLY = { timeout: 60_000, interval: 20 };

/** A folder for one test, with these files in it. Gives the path of a name in it. */
export function folderWith(files = {}, mode = 0o644) {
  const folder = mkdtempSync(join(tmpdir(), 'ddpstar-function-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode });
  }
  return (name = '') => join(folder, name);
}

export function closedAfterTest(evaluator) {
  onTestFinished(() => evaluator.close());
  return evaluator;
}

export async function open(path, options = {}) {
  return closedAfterTest(await openFunction(path, { threads: 1, ...options }));
}

export async function evaluateAll(evaluator, masks) {
  const values = [];
  while (values.length < masks.length) {
    const part = await evaluator.evaluate(Uint32Array.from(masks.slice(values.length)), NEVER);
    if (part.length === 0) throw new Error('a call that was not stopped returned nothing');
    for (const value of part) values.push(value);
  }
  return values;
}

export function masksUpTo(last) {
  return Array.from({ length: last }, (_, index) => index + 1);
}

export function linesOf(path) {
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
}

/** A module of agents a to h that values a coalition at its mask, after `body`. `log` adds a line to calls.log. */
export function moduleWith(body, fields = '') {
  return `import fs from 'node:fs';
const beside = (name) => new URL(name, import.meta.url);
const log = (line) => fs.appendFileSync(beside('calls.log'), line + '\\n');
export default (params) => ({ agents: [...'abcdefgh'], ${fields} async value(members) {
  const mask = members.reduce((total, member) => total + 2 ** member, 0);
  ${body};
  return mask;
} });`;
}

/** The same game in Python. `body` is one line. */
export function pythonWith(body) {
  return `import json, os, subprocess, sys, time
beside = lambda name: os.path.join(os.path.dirname(__file__), name)
def log(line):
    with open(beside("calls.log"), "a") as file: print(line, file=file)
params = json.loads(input())["params"]
print(json.dumps({"protocol": 1, "agents": list("abcdefgh")}))
for line in sys.stdin:
    request = json.loads(line)
    for members in request:
        mask = value = sum(2 ** member for member in members)
        ${body}
        print(json.dumps({"members": members, "value": value}))
`;
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may collect an orphan that has died.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
