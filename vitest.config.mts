import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/peers/**', 'test/cluster/**', 'test/web/**'],
    setupFiles: ['test/support/setup.ts'],
    // A guard against hangs only: speed belongs to the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
