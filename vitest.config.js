import { defineConfig } from 'vitest/config';

/** These start hook managers, package managers, servers, a browser or hundreds of processes. */
const SLOW = [
  'test/{ci,hooks,recording,reliability,serve,setup}/**',
  'test/audit/page.test.js',
  'test/git/environment.test.js',
  'test/index/{pin,released}.test.js',
  'test/package.test.js',
  'test/project/cache.test.js',
];

export default defineConfig(({ mode }) => ({
  // An inlined dependency would warn about each of its missing source maps.
  logLevel: 'error',
  test: {
    include: ['test/**/*.test.js'],
    exclude: mode === 'everyday' ? SLOW : [],
    globalSetup: 'test/support/global-setup.js',
    setupFiles: 'test/support/isolate.js',
    maxWorkers: '100%',
    // It imports JSON in a way that only a bundler accepts.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
