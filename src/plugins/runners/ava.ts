import { Fields, fieldAt, itemsOf, textsOf } from '../constants/value.ts';
import { positionals } from '../settings/command-line.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, overridden, pathOrGlob, selectionOf, setUpFiles } from './suite-parts.ts';

const VALUED_OPTIONS = ['--config', '-m', '--match', '-T', '--timeout', '-c', '--concurrency'];
const USUAL_STEMS = [
  ...['test', '{src,source}/test', '**/__tests__/**/*', '**/*.{spec,test}', '**/test-*'],
  '**/{test,tests}/**/*',
];
/** What a name with one underscore marks is a helper, whatever the config says. */
const HELPERS = ['**/_[!_]*', '**/_[!_]*/**'];
const USUAL_SUPPORT = [
  '**/__tests__/**/__{helper,fixture}?(s)__/**',
  '**/{test,tests}/**/{helper,fixture}?(s)/**',
];

export const ava: ToolCode = {
  read(config) {
    const { value, args, cwd } = config;
    const extensions = fieldAt(value, 'extensions');
    const written = extensions instanceof Fields ? [...extensions.keys()] : textsOf(extensions);
    const typed = fieldAt(value, 'typescript') ? ['ts', 'cts', 'mts'] : [];
    const endings = [...(written.length > 0 ? written : ['js', 'cjs', 'mjs']), ...typed];
    const ending = `.@(${endings.join('|')})`;
    const selection = selectionOf(config, {
      include: overridden(fieldAt(value, 'files'), positionals(args, VALUED_OPTIONS)),
      usual: USUAL_STEMS.map((stem) => globIn(cwd, stem + ending)),
      read: (text) => pathOrGlob(config, text, `**/*${ending}`),
    });
    const support = [...HELPERS, ...(selection.isDefault ? USUAL_SUPPORT : [])];
    const required = itemsOf(fieldAt(value, 'require')).map((item) => [item].flat()[0]);
    const exclude = [...selection.exclude, ...support.map((glob) => globIn(cwd, glob))];
    return {
      suites: [{ ...selection, exclude, folder: cwd, setUp: setUpFiles(config, cwd, required) }],
    };
  },
  inertKeys: ['verbose', 'tap', 'watchMode'],
};
