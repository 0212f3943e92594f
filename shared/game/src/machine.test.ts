import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { availableThreads, cpuQuota } from './machine.ts';

const v2 = (path, text) => ({ [`/sys/fs/cgroup${path}/cpu.max`]: `${text}\n` });
const v1 = (path, quota) => ({
  [`/sys/fs/cgroup/cpu${path}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`/sys/fs/cgroup/cpu${path}/cpu.cfs_period_us`]: '100000\n',
});

test.each([
  ['no control groups', '', {}, Infinity],
  ['v2 without a limit', '0::/\n', v2('', 'max 100000'), Infinity],
  ['v2 in a container', '0::/\n', v2('', '150000 100000'), 1.5],
  ['v2 with a tighter parent', '0::/a/b\n', { ...v2('/a/b', '400000 100000'), ...v2('/a', '25000 50000') }, 0.5],
  ['v1 without a limit', '1:cpu:/\n0::/\n', v1('', -1), Infinity],
  ['v1 on the host', '3:cpuset:/other\n2:cpu,cpuacct:/a\n', { ...v1('/a', 300000), ...v1('/other', 1000) }, 3],
  ['v1 with its group mounted as the root', '2:cpu,cpuacct:/docker/abc\n', v1('', 200000), 2],
])('the CPU quota with %s', (_, groups, files, cores) => {
  expect(cpuQuota((path) => ({ '/proc/self/cgroup': groups, ...files })[path] ?? '')).toBe(cores);
});

test('this machine has a whole number of threads, at most its cores', () => {
  expect(Array.from({ length: availableParallelism() }, (_, index) => index + 1)).toContain(availableThreads());
});
