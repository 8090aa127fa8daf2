import { fieldAt } from '../constants/value.ts';
import { optionValues } from '../settings/command-line.ts';
import { folderAt } from '../settings/config.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, selectionOf, setUpFiles } from './suite-parts.ts';

export const bun: ToolCode = {
  read(config) {
    const { value, args, cwd } = config;
    // Many projects only install with Bun, and test with another runner.
    if (!config.isStarted && fieldAt(value, 'test') === undefined) return {};
    const folder = folderAt(fieldAt(value, 'test', 'root'), cwd) ?? cwd;
    const selection = selectionOf(config, {
      include: undefined,
      usual: [globIn(folder, '**/*[._]{test,spec}.?(c|m)[jt]s?(x)')],
      read: (text) => globIn(folder, text),
    });
    const setUp = setUpFiles(
      config,
      cwd,
      fieldAt(value, 'test', 'preload'),
      optionValues(args, '--preload', '--require', '-r'),
    );
    return { suites: [{ ...selection, folder, setUp }] };
  },
  inertKeys: ['install', 'test.coverage', 'test.coverageThreshold', 'test.reporter'],
};
