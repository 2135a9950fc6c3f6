import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    globalSetup: 'test/cli/build-first.js',
    setupFiles: 'test/yield.js',
    // With two cores, the default is one. Many tests wait for a browser or a server, and leave their core idle.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // These only end a test that hangs. A busy machine must not reach them.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 120_000, interval: 25 } },
  },
});
