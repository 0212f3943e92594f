import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/python/*.check.ts'], reporters: 'verbose', testTimeout: 300_000, hookTimeout: 600_000 },
});
