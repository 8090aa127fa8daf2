import { firstOf } from '../../base/collections.ts';
import { globListTest } from '../../base/globs.ts';
import { childOf, folderOf, nameOf } from '../../base/paths.ts';
import { VITE_INERT_KEYS, viteRules } from '../bundlers/vite.ts';
import { configIn, mergeConfigs, VITEST_INCLUDE } from '../constants/tool-library.ts';
import { Fields, fieldAt, itemsOf, textsOf, type Value } from '../constants/value.ts';
import { declaredDependency } from '../ecosystems/npm/packages.ts';
import { aliasesIn } from '../settings/aliases.ts';
import { optionValues } from '../settings/command-line.ts';
import {
  type Config,
  folderAt,
  hasUnknown,
  knownItems,
  pathFrom,
  writtenAt,
} from '../settings/config.ts';
import type { ModuleRules, Suite } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, overridden, selectionOf, setUpFiles, standInFiles } from './suite-parts.ts';

interface Project {
  config: Config;
  value: Value;
  /** Where its `root` starts. */
  start: string;
}

const TYPE_TESTS = ['**/*.{test,spec}-d.?(c|m)[jt]s?(x)'];
const ENDINGS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'];
const PROJECT_CONFIG = /^vite(st)?\.(.+\.)?config\b/;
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

function fileBeside(
  { evaluation }: Config,
  folder: string,
  ...stems: string[]
): string | undefined {
  const names = stems.flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`));
  return firstOf(names, (name) => evaluation.files.tree.find(childOf(folder, name)));
}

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

/** Undefined where the config is the only project. */
function listedProjects(config: Config): Value {
  if (Array.isArray(config.value)) return config.value;
  const test = fieldAt(config.value, 'test');
  const projects = itemsOf(writtenAt(test, 'projects'));
  if (projects.length > 0) return projects;
  const workspace = itemsOf(writtenAt(test, 'workspace'));
  if (Array.isArray(fieldAt(test, 'workspace'))) return workspace;
  const file =
    folderAt(workspace, config.folder) ??
    fileBeside(config, config.folder, 'vitest.workspace', 'vitest.projects');
  return file === undefined ? undefined : config.open(file).value;
}

function projectsIn(config: Config, listed: Value, start: string): Project[] {
  const at = { path: config.path, line: 1 };
  const items = knownItems(
    config,
    'tests',
    itemsOf(listed).map((item) => configIn(item, at)),
  );
  const inline = items
    .filter((item) => item instanceof Fields)
    .map((item) => {
      const value = mergeConfigs(baseOf(config, item), item, config.evaluation);
      return { config, value, start };
    });
  return [...inline, ...projectsAt(config, textsOf(items), start)];
}

function baseOf(config: Config, project: Fields): Value {
  const base = project.get('extends') ?? extendsByDefault(config);
  if (typeof base === 'string') return config.open(pathFrom(config.folder, base)).value;
  return base === false || Array.isArray(config.value) ? undefined : config.value;
}

function extendsByDefault({ packages, folder }: Config): boolean {
  const range = firstOf(packages.around(folder), (item) => declaredDependency(item, 'vitest'));
  return Number(/\d+/.exec(range ?? '')?.[0]) >= 5;
}

/** Each pattern names configs, or folders with or without one. */
function projectsAt(config: Config, patterns: string[], start: string): Project[] {
  if (patterns.length === 0) return [];
  const fits = globListTest(
    patterns.map((text) =>
      text.startsWith('!') ? `!${pathFrom(start, text.slice(1))}` : pathFrom(start, text),
    ),
  );
  const paths = config.evaluation.files.tree.filesIn('');
  const files = paths.filter((path) => PROJECT_CONFIG.test(nameOf(path)) && fits(path));
  const folders = [...new Set(paths.map(folderOf))].filter(fits);
  const opened = (path: string): Project => {
    const own = config.open(path);
    return { config: own, value: own.value, start: own.folder };
  };
  return [
    ...files.map(opened),
    ...folders.map((folder) => {
      const file = fileBeside(config, folder, 'vitest.config', 'vite.config');
      return file ? opened(file) : { config, value: undefined, start: folder };
    }),
  ];
}

function readProject(
  { config, value, start }: Project,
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
  const typeTests = textsOf(fieldAt(typecheck, 'include') ?? (typecheck && TYPE_TESTS));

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
