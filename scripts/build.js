import { createRequire } from 'node:module';
import { runQuietly } from './run.js';

const turbo = createRequire(import.meta.url).resolve('turbo/bin/turbo');
// Only users of the package need the declarations, which take longer than all the rest.
const tasks = ['bundle', ...(process.argv.includes('--declarations') ? ['declarations'] : [])];
runQuietly(process.execPath, [turbo, 'run', ...tasks, '--output-logs=errors-only'], {
  env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' },
});
