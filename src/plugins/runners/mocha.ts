import { fieldAt, itemsOf, textsOf, type Value } from '../constants/value.ts';
import { optionValues, positionals } from '../settings/command-line.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, pathOrGlob, selectionOf, setUpFiles } from './suite-parts.ts';

const VALUED_OPTIONS = [
  ...['-r', '--require', '--file', '--config', '--package', '--opts', '--import', '--loader'],
  ...['-R', '--reporter', '-O', '--reporter-option', '--reporter-options', '-u', '--ui', '-p'],
  ...['-t', '--timeout', '-s', '--slow', '-g', '--grep', '-f', '--fgrep', '-j', '--jobs'],
  ...['--ignore', '--exclude', '--extension', '--spec', '--watch-files', '--watch-ignore', '-n'],
];

export const mocha: ToolCode = {
  read(given) {
    const config = given.isStarted ? given : { ...given, cwd: given.testsFolder };
    const { value, args, cwd } = config;
    // The command line adds to the config's lists.
    const setting = (key: string, ...more: string[]): Value[] => [
      ...itemsOf(fieldAt(value, key)),
      ...optionValues(args, `--${key}`, ...more),
    ];
    const extensions = textsOf(setting('extension')).flatMap((text) => text.split(','));
    const endings = extensions.length > 0 ? extensions : ['js', 'cjs', 'mjs'];
    const isRecursive = fieldAt(value, 'recursive') || args.includes('--recursive');
    const within = `${isRecursive ? '**/' : ''}*.@(${endings.map((text) => text.replace(/^\./, '')).join('|')})`;
    const specs = [...setting('spec'), ...positionals(args, VALUED_OPTIONS)];
    const selection = selectionOf(config, {
      include: specs.length > 0 ? specs : undefined,
      exclude: [...setting('ignore'), ...setting('exclude')],
      usual: [globIn(cwd, `test/${within}`)],
      read: (text) => pathOrGlob(config, text, within),
    });
    const setUp = setUpFiles(
      config,
      cwd,
      setting('require', '-r'),
      setting('import'),
      setting('file'),
    );
    return { suites: [{ ...selection, folder: cwd, setUp }] };
  },
  inertKeys: [
    'reporter',
    'reporter-option',
    'color',
    'diff',
    'slow',
    'watch-files',
    'watch-ignore',
  ],
};
