import { extensionOf, folderOf, nameOf } from '../base/paths.ts';
import { anyOf } from '../base/text.ts';
import { ECOSYSTEMS } from './ecosystems/all.ts';
import { dialectOf, LANGUAGES } from './languages/all.ts';
import { isDeclarationFile, isPlainScript } from './languages/javascript/definition.ts';
import { RUNNERS } from './runners/all.ts';

// What a path says about a file by convention, whatever the file holds.

/** Matches a path that has a folder with one of these names. Each name is a pattern. */
function inFolder(names: string[], flags = ''): RegExp {
  return new RegExp(`(^|/)(${names.join('|')})/`, flags);
}

const TEST_NAME = anyOf(LANGUAGES.flatMap(({ testNames = [] }) => testNames));
const TEST_FOLDER = inFolder([
  '__tests?(_[a-z]+)?__',
  'tests?',
  'specs?',
  'e2e',
  'cypress',
  // As in Shop.UnitTests
  String.raw`[\w.]+\.\w*Tests?`,
]);
const SUPPORT_FOLDER = inFolder(
  ['_*fixtures?_*', '__mocks__', '__snapshots__', 'test-?(data|utils|helpers)'],
  'i',
);
const INSTALLED_FOLDER = inFolder([
  'node_modules',
  'site-packages',
  'bower_components',
  'jspm_packages',
  '[.]yarn',
]);
const SUPPORT_WORDS = [
  'utils?',
  'helpers?',
  'support',
  'setup',
  'mocks?',
  'config',
  'common',
  'shared',
];
const SUPPORT_IN_TESTS = new RegExp(`(^|[/._-])(${SUPPORT_WORDS.join('|')})[/._A-Z-]|Utils?[.]`);
const SET_UP_NAMES = RUNNERS.flatMap(({ folderSetUp }) => folderSetUp ?? []);

const LOCKFILE_NAMES = new Set(ECOSYSTEMS.flatMap(({ lockfiles = {} }) => Object.keys(lockfiles)));
const LOCKFILE_ENDINGS = ['.lock', '.lockfile', '.lock.json'];
const CHANGELOG = /^(changelog|changes|history|news|release[-_]?notes)([-_.][\w.-]*)?$/i;
const PROSE_EXTENSIONS = ['', '.md', '.mdx', '.rst', '.txt', '.adoc'];

/** Tests, with their fixtures and support code: none of it ships. */
export function isTestCode(written: string): boolean {
  const path = withoutNamespace(written);
  return isNamedAsTest(path) || TEST_FOLDER.test(path) || isFixture(path) || isFolderSetUp(path);
}

/** Often broken on purpose. */
export function isFixture(path: string): boolean {
  return SUPPORT_FOLDER.test(path);
}

/** It runs before the tests in and below its folder. */
export function isFolderSetUp(path: string): boolean {
  return SET_UP_NAMES.includes(nameOf(path));
}

export function isNamedAsTest(path: string): boolean {
  return TEST_NAME.test(path);
}

/** A file that a test runner would pick by its folder alone, as mocha and jest do. */
export function isPlacedAsTest(path: string): boolean {
  return (
    TEST_FOLDER.test(path) &&
    isPlainScript(path) &&
    !isDeclarationFile(path) &&
    !isNamedAsSupport(path)
  );
}

/** A fixture or a helper, by its name or by a folder among the tests. */
export function isNamedAsSupport(path: string): boolean {
  const start = path.search(TEST_FOLDER);
  return isFixture(path) || SUPPORT_IN_TESTS.test(start === -1 ? nameOf(path) : path.slice(start));
}

export function isLockfile(path: string): boolean {
  return (
    LOCKFILE_NAMES.has(nameOf(path)) || LOCKFILE_ENDINGS.some((ending) => path.endsWith(ending))
  );
}

/** Files that change with everything, and so say nothing about what belongs together. */
export function isReleaseChore(path: string): boolean {
  const isChangelog =
    CHANGELOG.test(nameOf(path)) && PROSE_EXTENSIONS.includes(extensionOf(path).toLowerCase());
  return isLockfile(path) || isChangelog || `/${path}`.includes('/.changeset/');
}

const DOCUMENT_EXTENSIONS = ['.md', '.markdown', '.rst', '.adoc'];
const LEGAL_TEXT =
  /^(licen[cs]e|copying|notice|authors|contributors|maintainers|readme|codeowners)\b/i;
const SETTINGS_FOLDER = inFolder(
  ['github', 'gitlab', 'circleci', 'vscode', 'idea', 'husky', 'devcontainer'].map(
    (name) => `[.]${name}`,
  ),
);
const REPOSITORY_SETTINGS = [
  '.gitignore',
  '.gitattributes',
  '.gitlab-ci.yml',
  '.editorconfig',
  '.mailmap',
];

/** Prose, and the settings of forges and editors. A fixture may be anything. */
export function cannotAffectCode(path: string): boolean {
  if (isFixture(path)) return false;
  const isProse =
    DOCUMENT_EXTENSIONS.includes(extensionOf(path).toLowerCase()) ||
    (LEGAL_TEXT.test(nameOf(path)) && !dialectOf(path)) ||
    rolesOf(folderOf(path)).includes('docs');
  return isProse || SETTINGS_FOLDER.test(path) || REPOSITORY_SETTINGS.includes(nameOf(path));
}

/** Folders that a package manager fills. */
export function isInstalled(path: string): boolean {
  return INSTALLED_FOLDER.test(path);
}

/** The outermost folder of tests around a file. */
export function testFolderOf(path: string): string | undefined {
  const match = TEST_FOLDER.exec(path);
  return match ? path.slice(0, match.index + match[0].length) : undefined;
}

const ROLES = [
  { role: 'examples', folder: inFolder(['examples?', 'demos?', 'samples?', 'playgrounds?']) },
  { role: 'docs', folder: inFolder(['docs?', 'documentation']) },
  { role: 'benchmarks', folder: inFolder(['_*bench(es|marks?)?_*']) },
  { role: 'tooling', folder: /^(scripts|tools|\.[^/]+)\/|(^|\/)fuzz\// },
  { role: 'third-party', folder: /(^|\/)(third[-_]?party|3rdparty)\/|^(vendor|deps)\//i },
];

export function rolesOf(folder: string): string[] {
  const path = withoutNamespace(`${folder}/`);
  const roles = ROLES.filter((known) => known.folder.test(path)).map(({ role }) => role);
  if (isTestCode(path)) roles.unshift('tests');
  return roles.length > 0 ? roles : ['source'];
}

/** Examples, docs and benchmarks: neither the product nor its build needs them. */
export function isShowcase(path: string): boolean {
  const roles = rolesOf(folderOf(path));
  return (
    !isTestCode(path) && ['examples', 'docs', 'benchmarks'].some((role) => roles.includes(role))
  );
}

const TEMPLATE_FOLDER = inFolder(['templates', 'template-[^/]+']);

/** What ships: no test, example, doc, tool or template. */
export function isProduct(path: string): boolean {
  return (
    !isTestCode(path) && rolesOf(folderOf(path)).includes('source') && !TEMPLATE_FOLDER.test(path)
  );
}

/**
 * Below Maven's and Gradle's roots, folders spell a namespace such as `com.example.demo`, and have
 * no role.
 */
function withoutNamespace(path: string): string {
  if (!path.includes('src/main/')) return path;
  return path.replace(/((?:^|\/)src\/main\/(?:java|kotlin|scala|groovy)\/).*/, '$1');
}
