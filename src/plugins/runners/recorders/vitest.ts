import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Desk } from './desk.ts';
import { FAILED, INTERRUPTED, type Sight, SKIPPED, VITEST_PROVIDER } from './take.ts';
import { startWatching } from './watcher.ts';

// Vitest asks a coverage provider what each test file ran. This one writes no report.

interface Task {
  mode: string;
  result?: { state: string };
  tasks?: Task[];
}

interface Vitest {
  config: { coverage: object };
  state: {
    getFiles(): (Task & { filepath: string; name: string; projectName?: string })[];
    getUnhandledErrors(): { VITEST_TEST_PATH?: string }[];
  };
}

interface WorkerState {
  filepath: string;
  config: { inspector?: object };
}

interface SuiteRun {
  coverage: Sight & { test?: string | undefined };
  projectName?: string;
  /** Their names. Absent before Vitest 2.1. */
  testFiles?: string[];
}

const PROGRAM = /[\\/]vitest[\\/](vitest\.mjs|dist[\\/]cli\.js)$/;
const OWN_CHOICE = /^--(no-)?coverage(\.enabled|\.provider|\.customProviderModule)?(=|$)/;
const WITHOUT_TESTS = ['list', 'bench', 'init'];

/** `provider.ts` hands this to Vitest, in its main process and in each worker. */
export function recordVitest(desk: Desk, root: string): void {
  let take: (() => Sight) | undefined;
  const provider = {
    getProvider: () => providerFor(desk),
    startCoverage({ isolate = false } = {}) {
      // From version 5 on, Vitest puts source maps into the code only for a debugger.
      Object.assign(workerState()?.config.inspector ?? {}, { openInMainProcess: true });
      take ??= startWatching(desk, isolate);
    },
    takeCoverage(): SuiteRun['coverage'] | undefined {
      return take && { ...take(), test: workerState()?.filepath };
    },
  };
  // Of all globals, only `process` is the same in a `vm` pool.
  Object.defineProperty(process, Symbol.for('toolkit.vitest'), { value: provider });
  if (isVitest()) process.argv = withProvider(process.argv, join(root, VITEST_PROVIDER));
}

function workerState(): WorkerState | undefined {
  return (globalThis as { __vitest_worker__?: WorkerState }).__vitest_worker__;
}

function isVitest(): boolean {
  const [, program = '', command = ''] = process.argv;
  return (
    program.includes('vitest') &&
    !WITHOUT_TESTS.includes(command) &&
    PROGRAM.test(realpathSync(program))
  );
}

function withProvider(words: readonly string[], provider: string): string[] {
  const takesValue = (word = ''): boolean =>
    /^--coverage\.(provider|customProviderModule)$/.test(word);
  const kept = words.filter((word, at) => !OWN_CHOICE.test(word) && !takesValue(words[at - 1]));
  const end = kept.includes('--') ? kept.indexOf('--') : kept.length;
  const module = `--coverage.customProviderModule=${provider}`;
  return [
    ...kept.slice(0, end),
    '--coverage.enabled',
    '--coverage.provider=custom',
    module,
    ...kept.slice(end),
  ];
}

function providerFor(desk: Desk): object {
  let vitest: Vitest;
  const runs: SuiteRun[] = [];
  return {
    name: 'toolkit record',
    initialize(context: Vitest) {
      vitest = context;
    },
    resolveOptions: () => ({ ...vitest.config.coverage, reportOnFailure: true }),
    clean() {},
    onAfterSuiteRun: (run: SuiteRun) => runs.push(run),
    generateCoverage() {},
    reportCoverage: () => putTakes(desk, vitest, runs.splice(0)),
  };
}

function putTakes(desk: Desk, { state }: Vitest, runs: readonly SuiteRun[]): void {
  const blamed = new Set(state.getUnhandledErrors().map((error) => error.VITEST_TEST_PATH));
  for (const file of state.getFiles()) {
    const test = file.filepath;
    const sight = runs.find(
      ({ coverage, projectName, testFiles }) =>
        (projectName || '') === (file.projectName || '') &&
        (testFiles ? testFiles.includes(file.name) : coverage.test === test),
    )?.coverage;
    const tasks = [file, ...descendantsOf(file)];
    const hasFailed = blamed.has(test) || tasks.some(({ result }) => result?.state === 'fail');
    const hasSkipped = tasks.some(
      ({ mode, result }) => mode !== 'todo' && result?.state !== 'pass',
    );
    desk.putTake({
      ...(sight ?? { read: [], listed: [] }),
      test,
      gap: sight?.gap ?? (hasSkipped ? SKIPPED : undefined),
      failure: hasFailed ? FAILED : sight ? undefined : INTERRUPTED,
    });
  }
}

function descendantsOf({ tasks = [] }: Task): Task[] {
  return tasks.flatMap((task) => [task, ...descendantsOf(task)]);
}
