import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,services,examples,test}/**/*.test.ts'],
    // Generous, since no test asserts speed: these only end a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 3,
  },
});
