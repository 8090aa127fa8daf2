// The runners that have no config, and are told everything by a script of package.json.

import { optionValues, positionals } from '../settings/command-line.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, overridden, pathOrGlob, selectionOf, setUpFiles } from './suite-parts.ts';

const ENDING = '.?(c|m)[jt]s';
const SET_UP_OPTIONS = ['-r', '--require', '--import', '--loader', '--test-global-setup'];
const VALUED_OPTIONS = [
  ...SET_UP_OPTIONS,
  ...['--test-reporter', '--test-reporter-destination', '--test-name-pattern', '--env-file'],
  ...['--test-coverage-include', '--test-coverage-exclude', '--test-skip-pattern', '--tsconfig'],
  ...['--test-concurrency', '--test-timeout', '--conditions', '--reporter', '-R'],
];

function runnerWith(usualStems: string[]): ToolCode {
  return {
    read(config) {
      const { args, cwd } = config;
      const selection = selectionOf(config, {
        include: overridden(undefined, positionals(args, VALUED_OPTIONS)),
        usual: usualStems.map((stem) => globIn(cwd, stem + ENDING)),
        read: (text) => pathOrGlob(config, text, `**/*${ENDING}`),
      });
      const setUp = setUpFiles(config, cwd, optionValues(args, ...SET_UP_OPTIONS));
      return { suites: [{ ...selection, folder: cwd, setUp }] };
    },
  };
}

export const nodeTest = runnerWith(['**/*[._-]test', '**/test-*', '**/test', '**/test/**/*']);

export const borp = runnerWith(['**/*.test']);

export const tap = runnerWith(['**/*.{test,spec}', '**/{test,tests,__tests__}/**/*']);
