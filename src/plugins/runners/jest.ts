import { firstOf } from '../../base/collections.ts';
import { globListTest } from '../../base/globs.ts';
import { childOf, folderOf, nameOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { configIn, mergeConfigs } from '../constants/tool-library.ts';
import {
  absolutePath,
  copyFields,
  Fields,
  fieldAt,
  itemsOf,
  textsOf,
  type Value,
} from '../constants/value.ts';
import { aliasesIn, extensionsIn, moduleFoldersIn } from '../settings/aliases.ts';
import { optionValues } from '../settings/command-line.ts';
import {
  type Config,
  fileNamed,
  folderAt,
  hasUnknown,
  knownItems,
  knownTexts,
  pathFrom,
  writtenAt,
} from '../settings/config.ts';
import type { FilePattern, ModuleRules, Suite } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, overridden, selectionOf, setUpFiles, standInFiles } from './suite-parts.ts';

interface Project {
  config: Config;
  value: Value;
  root: string;
}

const TEST_MATCH = ['**/__tests__/**/*.?([mc])[jt]s?(x)', '**/?(*.)+(spec|test).?([mc])[jt]s?(x)'];
const CONFIG_NAMES = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'json'].map(
  (ending) => `jest.config.${ending}`,
);
const GLOBAL_KEYS = ['globalSetup', 'globalTeardown'];
const SET_UP_KEYS = ['setupFiles', 'setupFilesAfterEnv', 'snapshotSerializers'];
const MODULE_KEYS = ['testEnvironment', 'resolver', 'runner', 'testRunner', 'snapshotResolver'];

export const jest: ToolCode = {
  read(config) {
    const main = projectOf(config, config.value, config.testsFolder);
    const listed = itemsOf(writtenAt(config.value, 'projects'));
    const shared = filesAt(
      main,
      GLOBAL_KEYS.map((key) => fieldAt(main.value, key)),
    );
    const projects = listed.length > 0 ? projectsIn(main, listed) : [main];
    const read = [...projects, ...(hasUnknown(listed) ? [main] : [])].map((project) => {
      const rules = rulesOf(project);
      const suite = suiteOf(project);
      suite.setUp = [...shared, ...suite.setUp, ...standInFiles(config, rules.aliases)];
      return { rules, suite };
    });
    return { rules: read.map(({ rules }) => rules), suites: read.map(({ suite }) => suite) };
  },
  inertKeys: [
    ...['collectCoverage', 'collectCoverageFrom', 'coverageDirectory', 'coverageReporters'],
    ...['coveragePathIgnorePatterns', 'coverageProvider', 'coverageThreshold', 'reporters'],
    ...['verbose', 'silent', 'notify', 'watchPlugins', 'watchPathIgnorePatterns', 'displayName'],
  ],
  aliasKeys: ['moduleNameMapper'],
};

function withRoot(written: string, root: string): string {
  return written.replaceAll('<rootDir>', () => absolutePath(root));
}

function projectOf(config: Config, own: Value, usualRoot: string): Project {
  const written = overridden(writtenAt(own, 'rootDir'), optionValues(config.args, '--rootDir'));
  const [rootDir] = knownTexts(config, 'tests', written);
  const root = folderAt(rootDir && withRoot(rootDir, usualRoot), config.folder) ?? usualRoot;
  const presets = textsOf(fieldAt(own, 'preset')).flatMap((name) => {
    const path = withRoot(name, root);
    return fileNamed(config, `${path}/jest-preset`, root) ?? fileNamed(config, path, root) ?? [];
  });
  const preset = presets.find((path) => nameOf(path).includes('preset'));
  return { config, root, value: preset ? withPreset(config, own, config.open(preset).value) : own };
}

/** A config replaces the keys of its preset, but for these few, to which it adds. */
function withPreset({ evaluation }: Config, own: Value, preset: Value): Value {
  const merged = copyFields(copyFields(new Fields(), preset), own);
  for (const key of ['setupFiles', 'setupFilesAfterEnv', 'moduleNameMapper'])
    merged.set(key, mergeConfigs(fieldAt(preset, key), fieldAt(own, key), evaluation));
  return merged;
}

function projectsIn({ config, root }: Project, listed: Value[]): Project[] {
  const at = { path: config.path, line: 1 };
  const items = knownItems(
    config,
    'tests',
    listed.map((item) => configIn(item, at)),
  );
  const patterns = textsOf(items).map((text) => pathFrom(root, withRoot(text, root)));
  const fits = (path: string): boolean => patterns.includes(path) || fitsGlob(path);
  const fitsGlob = globListTest(patterns);
  const { tree } = config.evaluation.files;
  const paths = patterns.length > 0 ? tree.filesIn('') : [];
  const opened = (path: string): Project => {
    const own = config.open(path);
    return projectOf(own, own.value, own.folder);
  };
  const inFolder = (folder: string): Project => {
    const names = [...CONFIG_NAMES, 'package.json'];
    const file = firstOf(names, (name) => tree.find(childOf(folder, name)));
    return file ? opened(file) : { config, value: undefined, root: folder };
  };
  return [
    ...items.filter((item) => item instanceof Fields).map((item) => projectOf(config, item, root)),
    ...paths.filter((path) => /jest|config/.test(nameOf(path)) && fits(path)).map(opened),
    ...[...new Set(paths.map(folderOf))].filter(fits).map(inFolder),
  ];
}

function textsAt(
  { config, value, root }: Project,
  subject: 'aliases' | 'tests',
  key: string,
): string[] {
  return knownTexts(config, subject, writtenAt(value, key)).map((text) => withRoot(text, root));
}

function filesAt({ config, root }: Project, settings: Value[]): string[] {
  const named = settings.flatMap((setting) => knownTexts(config, 'set-up', setting));
  return setUpFiles(
    config,
    root,
    named.map((text) => withRoot(text, root)),
  );
}

function rulesOf(project: Project): ModuleRules {
  const { config, value, root } = project;
  const { roots, moduleFolders } = moduleFoldersIn(
    config,
    textsAt(project, 'aliases', 'moduleDirectories'),
    root,
  );
  const modulePaths = textsAt(project, 'aliases', 'modulePaths').map((text) =>
    pathFrom(root, text),
  );
  return {
    aliases: aliasesIn(config, fieldAt(value, 'moduleNameMapper'), {
      folder: root,
      isForTests: true,
      readKey: (find) => ({ find, kind: 'whole' }),
      readTarget: (target) => withRoot(target, root),
    }),
    roots: [...roots, ...modulePaths],
    moduleFolders,
    extensions: extensionsIn(fieldAt(value, 'moduleFileExtensions')),
    home: root,
  };
}

function suiteOf(project: Project): Suite {
  const { config, value, root } = project;
  const setting = (key: string): Value =>
    overridden(fieldAt(value, key), optionValues(config.args, `--${key}`));
  const asRegExp = (text: string): FilePattern => ({
    source: text.replaceAll('<rootDir>', () => escapeRegExp(absolutePath(root))),
    flags: '',
  });
  // A glob is matched against the absolute path, so one that starts with stars fits anywhere.
  const asGlob = (text: string): FilePattern =>
    globIn(text.startsWith('**') ? '' : root, withRoot(text, root));
  const byRegExp = textsOf(setting('testRegex')).length > 0 || setting('testMatch') === undefined;
  const roots = textsAt(project, 'tests', 'roots').map((text) => pathFrom(root, text));
  const transformers = itemsOf(writtenAt(value, 'transform')).flatMap((table) =>
    table instanceof Fields ? [...table.values()].map((entry) => textsOf(entry)[0]) : [],
  );
  const modules = [...MODULE_KEYS.flatMap((key) => textsOf(fieldAt(value, key))), ...transformers];
  return {
    ...selectionOf(config, {
      include: setting(byRegExp ? 'testRegex' : 'testMatch'),
      exclude: setting('testPathIgnorePatterns'),
      usual: TEST_MATCH.map(asGlob),
      read: byRegExp ? asRegExp : asGlob,
      readExcluded: asRegExp,
    }),
    folder: root,
    roots: roots.length > 0 ? roots : [root],
    setUp: filesAt(project, [
      // A plain name such as `node` is a package, though a folder may share it.
      textsOf(modules).filter((name) => name.includes('/')),
      ...[...GLOBAL_KEYS, ...SET_UP_KEYS].map((key) => fieldAt(value, key)),
    ]),
  };
}
