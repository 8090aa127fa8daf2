import { defineConfig } from 'vitest/config';

export default defineConfig({
  // An inlined dependency would warn about each of its missing source maps.
  logLevel: 'error',
  test: {
    include: ['test/**/*.test.js'],
    globalSetup: 'test/support/global-setup.js',
    setupFiles: 'test/support/isolate.js',
    maxWorkers: '100%',
    // It imports JSON in a way that only a bundler accepts.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
