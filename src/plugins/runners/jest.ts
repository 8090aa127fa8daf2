import { escapeRegExp } from '../../base/text.ts';
import { absolutePath, Fields, fieldAt, itemsOf, textsOf, type Value } from '../constants/value.ts';
import { aliasesIn, extensionsIn, moduleFoldersIn } from '../settings/aliases.ts';
import { optionValues } from '../settings/command-line.ts';
import { hasUnknown, knownTexts, pathFrom, writtenAt } from '../settings/config.ts';
import type { FilePattern, ModuleRules, Suite } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { type JestProject, projectOf, projectsIn, withRoot } from './jest-projects.ts';
import { globIn, overridden, selectionOf, setUpFiles, standInFiles } from './suite-parts.ts';

const TEST_MATCH = ['**/__tests__/**/*.?([mc])[jt]s?(x)', '**/?(*.)+(spec|test).?([mc])[jt]s?(x)'];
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

function textsAt(
  { config, value, root }: JestProject,
  subject: 'aliases' | 'tests',
  key: string,
): string[] {
  return knownTexts(config, subject, writtenAt(value, key)).map((text) => withRoot(text, root));
}

function filesAt({ config, root }: JestProject, settings: Value[]): string[] {
  const named = settings.flatMap((setting) => knownTexts(config, 'set-up', setting));
  return setUpFiles(
    config,
    root,
    named.map((text) => withRoot(text, root)),
  );
}

function rulesOf(project: JestProject): ModuleRules {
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

function suiteOf(project: JestProject): Suite {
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
  const mayAutomock =
    itemsOf(writtenAt(value, 'automock')).includes(true) || config.args.includes('--automock');
  return {
    ...selectionOf(config, {
      include: setting(byRegExp ? 'testRegex' : 'testMatch'),
      exclude: setting('testPathIgnorePatterns'),
      usual: TEST_MATCH.map(asGlob),
      read: byRegExp ? asRegExp : asGlob,
      readExcluded: asRegExp,
    }),
    ...(mayAutomock && { automock: true }),
    folder: root,
    roots: roots.length > 0 ? roots : [root],
    setUp: filesAt(project, [
      // A plain name such as `node` is a package, though a folder may share it.
      textsOf(modules).filter((name) => name.includes('/')),
      ...[...GLOBAL_KEYS, ...SET_UP_KEYS].map((key) => fieldAt(value, key)),
    ]),
  };
}
