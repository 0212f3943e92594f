// Each task has a new thread, which starts sooner from bytecode.
import { createRequire } from 'node:module';
import { loadScript } from '@ddpstar/agent/compute/load-script';

loadScript(createRequire(import.meta.url).resolve('./http-tasks.cjs'));
