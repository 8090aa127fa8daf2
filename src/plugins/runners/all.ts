import { configOf, type Tool } from '../settings/tool.ts';

/**
 * Everything that the toolkit knows about one test runner. What a test is called is a convention of
 * its language.
 */
export interface Runner extends Tool {
  /**
   * The dependencies for which a project is said to be tested with it. With none, it is known only
   * by its config or its command.
   */
  enablers: string[];
  /** A test that imports one of these is its own. */
  modules?: string[];
  /** Set where its config also says where imports lead. */
  resolvesImports?: true;
  /** Matches the path of a file that by custom runs before all tests of its package. */
  usualSetUp?: RegExp;
  /** The name of a file that runs before the tests in and below its folder. */
  folderSetUp?: string;
  /** Set where it rewrites ES modules, so that a name which is read too early is `undefined`. */
  rewritesModules?: true;
}

/** In the order in which they are named. */
export const RUNNERS: Runner[] = [
  {
    title: 'AVA',
    enablers: [],
    modules: ['ava'],
    config: configOf('ava'),
    manifestField: 'ava',
    commands: ['ava'],
    configOptions: ['--config'],
    load: async () => (await import('./ava.ts')).ava,
  },
  {
    title: 'borp',
    enablers: [],
    commands: ['borp'],
    load: async () => (await import('./node.ts')).borp,
  },
  {
    title: 'Bun',
    enablers: [],
    modules: ['bun:test'],
    config: /^bunfig\.toml$/,
    commands: ['bun test'],
    configOptions: ['--config', '-c'],
    load: async () => (await import('./bun.ts')).bun,
  },
  {
    title: 'Cypress',
    enablers: ['cypress'],
    config: configOf('cypress'),
    commands: ['cypress'],
    configOptions: ['--config-file', '-C'],
    load: async () => (await import('./cypress.ts')).cypress,
  },
  {
    title: 'Jest',
    enablers: ['jest'],
    modules: ['@jest/globals'],
    config: configOf('jest'),
    manifestField: 'jest',
    commands: ['jest', 'react-scripts test', 'craco test'],
    configOptions: ['--config', '-c'],
    resolvesImports: true,
    rewritesModules: true,
    usualSetUp: /(^|\/)(setupTests|(jest|test)[.-]setup)\.[cm]?[jt]sx?$/,
    load: async () => (await import('./jest.ts')).jest,
  },
  { title: 'JUnit', enablers: ['junit', 'junit-jupiter', 'junit-jupiter-api'] },
  { title: 'Karma', enablers: [], config: configOf('karma') },
  {
    title: 'Mocha',
    enablers: ['mocha'],
    modules: ['mocha'],
    config: /^\.mocharc\.\w+$/,
    manifestField: 'mocha',
    commands: ['mocha', 'ts-mocha'],
    configOptions: ['--config'],
    load: async () => (await import('./mocha.ts')).mocha,
  },
  {
    title: 'node:test',
    enablers: [],
    modules: ['node:test'],
    commands: ['node --test', 'tsx --test'],
    load: async () => (await import('./node.ts')).nodeTest,
  },
  { title: 'PHPUnit', enablers: ['phpunit/phpunit'] },
  {
    title: 'Playwright',
    enablers: ['@playwright/test'],
    modules: ['@playwright/test'],
    config: configOf('playwright'),
    commands: ['playwright test'],
    configOptions: ['--config', '-c'],
    load: async () => (await import('./playwright.ts')).playwright,
  },
  { title: 'pytest', enablers: ['pytest'], modules: ['pytest'], folderSetUp: 'conftest.py' },
  {
    title: 'tap',
    enablers: [],
    modules: ['tap', 'tape'],
    commands: ['tap', 'tape'],
    load: async () => (await import('./node.ts')).tap,
  },
  {
    title: 'Vitest',
    enablers: ['vitest'],
    modules: ['vitest'],
    // Without a config of its own, it reads Vite's.
    config: configOf('vite(st)?'),
    commands: ['vitest'],
    configOptions: ['--config', '-c'],
    resolvesImports: true,
    rewritesModules: true,
    usualSetUp: /(^|\/)vitest[.-]setup\.[cm]?[jt]sx?$/,
    load: async () => (await import('./vitest.ts')).vitest,
  },
  { title: 'RSpec', enablers: ['rspec', 'rspec-rails'] },
  {
    title: 'WebdriverIO',
    enablers: [],
    config: configOf('wdio'),
    load: async () => (await import('./webdriverio.ts')).webdriverio,
  },
];
