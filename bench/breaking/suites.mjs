// Runs a repository's own suite, and asks its runner which tests concern a file.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { throwawayFolder } from '../measure.mjs';

const report = join(throwawayFolder().dir, 'report');

const RELATED_BY_VITEST = `
  import { createVitest } from 'vitest/node';
  const vitest = await createVitest('test', { related: [process.argv[1]], watch: false });
  const files = await vitest.getRelevantTestSpecifications();
  console.log(files.map(({ moduleId }) => moduleId).join('\\n'));
  process.exit();`;

function run(cwd, [program, ...args], timeout) {
  const env = { ...process.env, CI: 'true', PYTHONDONTWRITEBYTECODE: '1' };
  const options = { cwd, env, timeout, killSignal: 'SIGKILL', maxBuffer: 2 ** 30 };
  return spawnSync(program, args, { ...options, encoding: 'utf8' });
}

/** Jest and Vitest write the same report. */
function readJson(dir) {
  const { testResults } = JSON.parse(readFileSync(report, 'utf8'));
  return testResults.map(({ name, status }) => [relative(dir, name), status === 'failed']);
}

function readJunit(dir) {
  const elementsOf = ({ children }) => children.filter(({ type }) => type === 'element');
  const cases = elementsOf(parseXml(readFileSync(report, 'utf8')).root).flatMap(elementsOf);
  // `file` is where a test is defined, which for an inherited one is not the file that runs it.
  const fileOf = ({ classname, name }) => {
    const parts = (classname || name).split('.');
    const paths = parts.map((_, last) => `${parts.slice(0, last + 1).join('/')}.py`);
    return paths.find((path) => existsSync(join(dir, path)));
  };
  const hasFailed = (item) => elementsOf(item).some(({ name }) => /^(failure|error)$/.test(name));
  return cases.map((item) => [fileOf(item.attributes), hasFailed(item)]).filter(([path]) => path);
}

const SUITES = {
  vitest: {
    command: ['node_modules/.bin/vitest', 'run', '--reporter=json', `--outputFile=${report}`],
    read: readJson,
    related: (file) => ['node', '--input-type=module', '-e', RELATED_BY_VITEST, file],
  },
  jest: {
    command: ['node_modules/.bin/jest', '--json', `--outputFile=${report}`],
    read: readJson,
    related: (file) => ['node_modules/.bin/jest', '--listTests', '--findRelatedTests', file],
  },
  pytest: {
    command: [
      'python3',
      '-m',
      'pytest',
      '--continue-on-collection-errors',
      '--tb=no',
      `--junitxml=${report}`,
    ],
    read: readJunit,
  },
};

export function suiteIn(dir, moreArguments) {
  const isInstalled = (name) => existsSync(join(dir, 'node_modules/.bin', name));
  const runner = ['vitest', 'jest'].find(isInstalled) ?? 'pytest';
  const { command, read, related } = SUITES[runner];
  return {
    runner,
    /** Undefined where the runner hangs or dies, since it is then unknown which tests fail. */
    run(timeout) {
      rmSync(report, { force: true });
      if (run(dir, [...command, ...moreArguments], timeout).error) return undefined;
      // pytest writes no report where a conftest.py fails to load, and that fails every test.
      if (!existsSync(report) && runner !== 'pytest') return undefined;
      const results = existsSync(report) ? read(dir) : [];
      const filesOf = (list) => [...new Set(list.map(([path]) => path))];
      return { ran: filesOf(results), failed: filesOf(results.filter(([, isBad]) => isBad)) };
    },
    related(path) {
      if (!related) return undefined;
      const { stdout } = run(dir, related(join(dir, path)));
      return stdout
        .split('\n')
        .flatMap((line) => (line.startsWith(dir) ? relative(dir, line) : []));
    },
  };
}
