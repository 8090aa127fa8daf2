import { nameOf } from './paths.ts';

// What a path says about a file by convention, whatever the file holds.

const TEST_NAME =
  /(^|[._-])(test|spec|test-d|cy|e2e|e2e-spec)\.[cm]?[jt]sx?$|(^|\/)(test_[^/]*|tests)\.py$|_(test|spec)\.(py|go|rb|cc|cpp|c)$|\wTests?\.(java|cs|php)$|(^|\/)tests\/[^/]+\.rs$/;
const TEST_FOLDER = /(^|\/)(__tests?(_[a-z]+)?__|tests?|specs?|e2e|cypress|[\w.]+\.\w*Tests?)\//;
const SUPPORT_FOLDER = /(^|\/)(_*fixtures?_*|__mocks__|__snapshots__|test-?data|test-?utils|test-?helpers)\//i;
const SUPPORT_IN_TESTS = /(^|[/._-])(utils?|helpers?|support|setup|mocks?|config|common|shared)([/._-]|[A-Z])|Utils?\./;
const LOCKFILE =
  /^(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb|go\.sum|.*\.lock|.*\.lockfile|.*\.lock\.json)$/;
const CHANGELOG = /^(changelog|changes|history|news|release[-_]?notes)([-_.][\w.-]*)?$/i;
const PROSE_OR_BARE = /^[^.]*$|\.(md|mdx|rst|txt|adoc)$/i;

export function isDeclarationFile(path: string): boolean {
  return /\.d\.([cm]?ts|[^./]+\.ts)$/.test(path);
}

/** Tests, with their fixtures and support code: none of it ships. */
export function isTestCode(written: string): boolean {
  const path = withoutNamespace(written);
  return TEST_NAME.test(path) || TEST_FOLDER.test(path) || SUPPORT_FOLDER.test(path) || nameOf(path) === 'conftest.py';
}

/** Often broken on purpose. */
export function isFixture(path: string): boolean {
  return SUPPORT_FOLDER.test(path);
}

export function isNamedAsTest(path: string): boolean {
  return TEST_NAME.test(path);
}

/** A file that a test runner would pick by its folder alone, as mocha and jest do. */
export function isPlacedAsTest(path: string): boolean {
  return (
    TEST_FOLDER.test(path) &&
    /\.[cm]?[jt]sx?$/.test(path) &&
    !isDeclarationFile(path) &&
    !SUPPORT_FOLDER.test(path) &&
    !SUPPORT_IN_TESTS.test(path.slice(path.search(TEST_FOLDER)))
  );
}

export function isLockfile(path: string): boolean {
  return LOCKFILE.test(nameOf(path));
}

/** Files that change with everything, and so say nothing about what belongs together. */
export function isReleaseChore(path: string): boolean {
  const name = nameOf(path);
  return isLockfile(path) || (CHANGELOG.test(name) && PROSE_OR_BARE.test(name)) || /(^|\/)\.changeset\//.test(path);
}

/** Folders that a package manager fills. */
export function isInstalled(path: string): boolean {
  return /(^|\/)(node_modules|site-packages|bower_components|jspm_packages|\.yarn)\//.test(path);
}

/** The outermost folder of tests around a file. */
export function testFolderOf(path: string): string | undefined {
  const match = TEST_FOLDER.exec(path);
  return match ? path.slice(0, match.index + match[0].length) : undefined;
}

const ROLES: [role: string, folder: RegExp][] = [
  ['examples', /(^|\/)(examples?|demos?|samples?|playgrounds?)(\/|$)/],
  ['docs', /(^|\/)(docs?|documentation)(\/|$)/],
  ['benchmarks', /(^|\/)_*bench(es|marks?)?_*(\/|$)/],
  ['tooling', /^(scripts|tools|\.[^/]+)(\/|$)|(^|\/)fuzz(\/|$)/],
  ['third-party', /(^|\/)(third[-_]?party|3rdparty)(\/|$)|^(vendor|deps)(\/|$)/i],
];

export function rolesOf(written: string): string[] {
  const folder = withoutNamespace(`${written}/`);
  const roles = [
    ...(isTestCode(folder) ? ['tests'] : []),
    ...ROLES.filter(([, pattern]) => pattern.test(folder)).map(([role]) => role),
  ];
  return roles.length > 0 ? roles : ['source'];
}

/** Below Maven's and Gradle's roots, folders spell a namespace such as `com.example.demo`, and have no role. */
function withoutNamespace(path: string): string {
  return path.includes('src/main/')
    ? path.replace(/((?:^|\/)src\/main\/(?:java|kotlin|scala|groovy)\/).*/, '$1')
    : path;
}
