/**
 * Everything that the toolkit knows about one test runner. What a test is called is a convention of
 * its language.
 */
export interface Runner {
  title: string;
  /**
   * The dependencies for which a project is said to be tested with it. With none, it is known only
   * by its config.
   */
  enablers: string[];
  /** Matches the name of its config. */
  config?: RegExp;
  /** The field of package.json that can hold its config instead. */
  manifestField?: string;
  /** The keys of its config that name files to run before the tests. */
  setUpKeys?: string[];
  /** Matches the path of a file that by custom runs before all tests of its package. */
  usualSetUp?: RegExp;
  /** The name of a file that runs before the tests in and below its folder. */
  folderSetUp?: string;
  /** Set where it rewrites ES modules, so that a name which is read too early is `undefined`. */
  rewritesModules?: true;
}

/** Matches `jest.config.js`, `jest.e2e.config.ts`, `karma.conf.js` and the like. */
export function configOf(tool: string): RegExp {
  const moreWords = String.raw`([.-][\w.-]+)?`;
  return new RegExp(String.raw`^${tool}${moreWords}\.(conf|config|workspace)${moreWords}\.\w+$`);
}

/** In the order in which they are named. */
export const RUNNERS: Runner[] = [
  { title: 'AVA', enablers: [], config: configOf('ava'), setUpKeys: ['require'] },
  {
    title: 'Cypress',
    enablers: ['cypress'],
    config: configOf('cypress'),
    setUpKeys: ['supportFile'],
  },
  {
    title: 'Jest',
    enablers: ['jest'],
    config: configOf('jest'),
    manifestField: 'jest',
    rewritesModules: true,
    setUpKeys: [
      'setupFiles',
      'setupFilesAfterEnv',
      'globalSetup',
      'globalTeardown',
      'testEnvironment',
    ],
    usualSetUp: /(^|\/)(setupTests|(jest|test)[.-]setup)\.[cm]?[jt]sx?$/,
  },
  { title: 'JUnit', enablers: ['junit', 'junit-jupiter', 'junit-jupiter-api'] },
  { title: 'Karma', enablers: [], config: configOf('karma') },
  {
    title: 'Mocha',
    enablers: ['mocha'],
    config: /^\.mocharc\.\w+$/,
    manifestField: 'mocha',
    setUpKeys: ['require'],
  },
  { title: 'PHPUnit', enablers: ['phpunit/phpunit'] },
  {
    title: 'Playwright',
    enablers: ['@playwright/test'],
    config: configOf('playwright'),
    setUpKeys: ['globalSetup', 'globalTeardown'],
  },
  { title: 'pytest', enablers: ['pytest'], folderSetUp: 'conftest.py' },
  {
    title: 'Vitest',
    enablers: ['vitest'],
    rewritesModules: true,
    // Without a config of its own, it reads Vite's.
    config: configOf('vite(st)?'),
    setUpKeys: ['setupFiles', 'globalSetup'],
    usualSetUp: /(^|\/)vitest[.-]setup\.[cm]?[jt]sx?$/,
  },
  { title: 'WebdriverIO', enablers: [], config: configOf('wdio'), setUpKeys: ['require'] },
];
