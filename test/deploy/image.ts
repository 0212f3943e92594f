import { cpSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { basename, join, posix, relative } from 'node:path';
import dockerignore from '@balena/dockerignore';
import { DockerfileParser } from 'dockerfile-ast';
import { Process } from '../support/processes.ts';
import { readText, ROOT } from './container.ts';

export interface Image {
  /** Stands for `/`. */
  root: string;
  workdir: string;
  env: Record<string, string>;
  entrypoint: string[];
  user?: string;
}

/** Whether a path, relative to the repository, reaches the builder. */
export const inContext = dockerignore().add(readText('.dockerignore')).createFilter();

const INSTALL_TOOLS = 'npm ci --ignore-scripts --no-audit && ';

/**
 * Carries out the Dockerfile's steps in empty folders. This machine's Node and npm stand in for the base image.
 * With `borrowsTools`, the builder gets the checkout's packages, since installing them takes longer than all the rest.
 */
export async function buildImage(folder: string, { borrowsTools = false } = {}) {
  const stages = new Map<string, Image>();
  let stage: Image;
  for (const step of DockerfileParser.parse(readText('infra', 'Dockerfile')).getInstructions()) {
    const text = step.getArgumentsContent();
    const words = text.split(/\s+/);
    const inside = (path: string) => join(stage.root, posix.resolve(stage.workdir, path));
    const steps = {
      FROM() {
        stage = { root: join(folder, `stage-${stages.size}`), workdir: '/', env: {}, entrypoint: [] };
        stages.set(words[2] ?? 'last', stage);
      },
      WORKDIR() {
        mkdirSync(inside(text), { recursive: true });
        stage.workdir = posix.resolve(stage.workdir, text);
      },
      COPY() {
        const from = step.getFlags().find((flag) => flag.getName() === 'from');
        for (const source of words.slice(0, -1)) copy(source, inside(words.at(-1)), stages.get(from?.getValue()));
      },
      async RUN() {
        // The builder would start with none of the test runner's settings, nor with its tools on the PATH.
        const PATH = process.env.PATH.split(':').filter((entry) => !entry.includes('node_modules/.bin'));
        const registry = { npm_config_prefer_offline: 'true', NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS };
        const env = { NODE_ENV: undefined, PATH: PATH.join(':'), ...registry, ...stage.env };
        const borrows = borrowsTools && text.startsWith(INSTALL_TOOLS);
        if (borrows) linkPackages(inside('node_modules'));
        const script = borrows ? text.slice(INSTALL_TOOLS.length) : text;
        const { code, stdout, stderr } = await new Process('sh', ['-c', script], { cwd: inside('.'), env }).exited;
        if (code !== 0) throw new Error(`RUN ${text}\n${stdout}${stderr}`);
      },
      ENV: () => Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('=')))),
      USER: () => (stage.user = text),
      ENTRYPOINT: () => (stage.entrypoint = JSON.parse(text)),
      CMD() {},
    };
    if (!steps[step.getKeyword()]) throw new Error(`This test cannot carry out ${step.getKeyword()} yet`);
    await steps[step.getKeyword()]();
  }
  return stage;
}

function linkPackages(target: string) {
  const source = join(ROOT, 'node_modules');
  // These links are relative, so their copies lead to the builder's own workspaces.
  cpSync(join(source, '@ddpstar'), join(target, '@ddpstar'), { recursive: true, verbatimSymlinks: true });
  for (const name of readdirSync(source)) {
    if (name !== '@ddpstar') symlinkSync(join(source, name), join(target, name));
  }
}

function copy(source: string, target: string, from?: Image) {
  const path = join(from?.root ?? ROOT, source);
  const wanted = (file: string) => Boolean(from) || !relative(ROOT, file) || inContext(relative(ROOT, file));
  if (!wanted(path)) throw new Error(`.dockerignore hides ${source}`);
  const destination = statSync(path).isDirectory() ? target : join(target, basename(path));
  cpSync(path, destination, { recursive: true, verbatimSymlinks: true, filter: wanted });
}
