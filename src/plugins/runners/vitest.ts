import { nameOf } from '../../base/paths.ts';
import { VITE_INERT_KEYS, viteRules } from '../bundlers/vite.ts';
import { VITEST_INCLUDE } from '../constants/tool-library.ts';
import { fieldAt, itemsOf, textsOf } from '../constants/value.ts';
import { declaredDependency } from '../ecosystems/npm/packages.ts';
import { aliasesIn } from '../settings/aliases.ts';
import { optionValues } from '../settings/command-line.ts';
import { type Config, folderAt, hasUnknown, knownItems, writtenAt } from '../settings/config.ts';
import type { ModuleRules, Suite } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, overridden, selectionOf, setUpFiles, standInFiles } from './suite-parts.ts';

import { fileBeside, listedProjects, projectsIn, type VitestProject } from './vitest-projects.ts';

const TYPE_TESTS = ['**/*.{test,spec}-d.?(c|m)[jt]s?(x)'];
const ENVIRONMENTS = ['node', 'jsdom', 'happy-dom', 'edge-runtime'];

export const vitest: ToolCode = {
  read(config) {
    if (!isRead(config)) return {};
    const start = config.isStarted ? config.cwd : config.testsFolder;
    const listed = listedProjects(config);
    const projects =
      listed === undefined
        ? [{ config, value: config.value, start }]
        : projectsIn(config, listed, start);
    const shared = setUpFiles(
      config,
      start,
      writtenAt(fieldAt(config.value, 'test'), 'globalSetup'),
    );
    const read = projects.map((project) => readProject(project, shared));
    const unknown = hasUnknown(listed)
      ? [
          {
            folder: start,
            include: [],
            exclude: [],
            isDefault: true,
            isPartial: true,
            setUp: shared,
          },
        ]
      : [];
    return {
      rules: read.map(({ rules }) => rules),
      suites: [...read.map(({ suite }) => suite), ...unknown],
    };
  },
  inertKeys: [
    ...VITE_INERT_KEYS,
    ...['coverage', 'reporters', 'outputFile', 'watch', 'ui', 'open', 'silent'].map(
      (key) => `test.${key}`,
    ),
  ],
  aliasKeys: ['resolve.alias', 'test.alias'],
};

/** Vite's config is Vitest's too, unless it has one of its own or is not used at all. */
function isRead(config: Config): boolean {
  if (!nameOf(config.path).startsWith('vite.') || config.isStarted) return true;
  if (fileBeside(config, config.folder, 'vitest.config')) return false;
  const owner = config.packages.at(config.folder);
  return (
    itemsOf(writtenAt(config.value, 'test')).length > 0 ||
    (owner !== undefined && declaredDependency(owner, 'vitest') !== undefined)
  );
}

function readProject(
  { config, value, start }: VitestProject,
  shared: string[],
): { suite: Suite; rules: ModuleRules } {
  const test = fieldAt(value, 'test');
  const roots = overridden(
    [...itemsOf(writtenAt(test, 'root')), ...itemsOf(writtenAt(value, 'root'))],
    optionValues(config.args, '--root', '-r'),
  );
  const dir = overridden(writtenAt(test, 'dir'), optionValues(config.args, '--dir'));
  const root = folderAt(knownItems(config, 'tests', roots), start) ?? start;
  const folder = folderAt(knownItems(config, 'tests', dir), root) ?? root;
  const globs = (texts: string[]): Suite['include'] => texts.map((text) => globIn(folder, text));
  const selection = selectionOf(config, {
    include: fieldAt(test, 'include'),
    exclude: fieldAt(test, 'exclude'),
    usual: globs(VITEST_INCLUDE),
    // A folder that is excluded takes its content with it.
    readExcluded: (text) => globs([text, `${text}/**`]),
    read: (text) => globIn(folder, text),
  });
  const typecheck = fieldAt(test, 'typecheck');
  const checksTypes = typecheck !== undefined || config.args.includes('--typecheck');
  const typeTests = textsOf(fieldAt(typecheck, 'include') ?? (checksTypes && TYPE_TESTS));

  const ofVite = viteRules(config, value, true);
  const aliases = [
    ...aliasesIn(config, writtenAt(test, 'alias'), { folder: root, isForTests: true }),
    ...ofVite.aliases,
  ];
  const environment = textsOf(fieldAt(test, 'environment')).filter(
    (name) => !ENVIRONMENTS.includes(name),
  );
  const named = ['globalSetup', 'setupFiles', 'snapshotSerializers', 'runner'].map((key) =>
    fieldAt(test, key),
  );
  const setUp = [...shared, ...setUpFiles(config, root, environment, ...named)];
  return {
    rules: { ...ofVite, aliases, home: root },
    suite: {
      ...selection,
      folder,
      include: [...selection.include, ...globs(typeTests)],
      inSource: globs(textsOf(fieldAt(test, 'includeSource'))),
      isPartial: selection.isPartial || hasUnknown(roots, dir),
      setUp: [...setUp, ...standInFiles(config, aliases)],
    },
  };
}
