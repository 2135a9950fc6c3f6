import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    globalSetup: 'test/cli/build-first.js',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
