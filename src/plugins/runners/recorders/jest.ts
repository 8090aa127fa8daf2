import Module from 'node:module';
import type { Desk } from './desk.ts';
import { FAILED, type Sight, SKIPPED } from './take.ts';
import { startWatching } from './watcher.ts';

interface TestResult {
  numFailingTests: number;
  numPendingTests: number;
  skipped: boolean;
  testExecError?: unknown;
}

/** What Jest's `testRunner` option names. It is called once for each test file. */
type TestRunner = (
  globalConfig: unknown,
  config: unknown,
  environment: unknown,
  runtime: unknown,
  testPath: string,
  ...more: unknown[]
) => Promise<TestResult>;

const TEST_RUNNER =
  /[\\/](jest-circus[\\/](build[\\/])?runner|jest-jasmine2[\\/]build[\\/]index)\.js$/;

/**
 * Wraps the test runner as Jest loads it. To name another on the command line would override the
 * project's choice, and empty Jest's cache.
 */
export function recordJest(desk: Desk): void {
  const loader = Module as unknown as { _load(request: string, ...more: unknown[]): unknown };
  const load = loader._load;
  let take: (() => Sight) | undefined;

  const recording =
    (run: TestRunner): TestRunner =>
    async (...given) => {
      const [, , , , test] = given;
      let result: TestResult | undefined;
      try {
        result = await run(...given);
        return result;
      } finally {
        const sight = take?.();
        const hasFailed = !result || result.numFailingTests > 0 || Boolean(result.testExecError);
        const hasSkipped = result?.skipped || Boolean(result?.numPendingTests);
        if (sight)
          desk.putTake({
            ...sight,
            test,
            // Each file gets its modules anew, though Jest's own plugins last.
            sharesModules: false,
            gap: sight.gap ?? (hasSkipped ? SKIPPED : undefined),
            failure: hasFailed ? FAILED : undefined,
          });
      }
    };

  loader._load = function (request, ...more) {
    const loaded = load.call(this, request, ...more);
    if (!TEST_RUNNER.test(request)) return loaded;
    // Jest loads it before the set-up files run.
    take ??= startWatching(desk, true);
    const run = typeof loaded === 'function' ? loaded : (loaded as { default: unknown }).default;
    return recording(run as TestRunner);
  };
}
