/** How a test can run code that it does not import. */
export type Driver = 'process' | 'browser';

const PACKAGES: Record<Driver, string[]> = {
  process: [
    ...['child_process', 'node:child_process', 'execa', 'tinyexec', 'nano-spawn', 'cross-spawn'],
    ...['node-pty', 'shelljs', 'zx', 'subprocess', 'pexpect', 'runpy', 'os/exec', 'assert_cmd'],
  ],
  browser: [
    ...['@playwright/test', 'playwright', 'playwright-core', 'playwright-chromium', 'puppeteer'],
    ...['puppeteer-core', 'webdriverio', '@wdio/globals', 'selenium-webdriver', 'selenium'],
    ...[
      'testcafe',
      '@nuxt/test-utils/e2e',
      '@nuxt/test-utils/playwright',

      'Microsoft.Playwright',
      'org.openqa.selenium',
      'OpenQA.Selenium',
      'com.microsoft.playwright',
    ],
  ],
};

export function driverOf(specifier: string): Driver | undefined {
  const isFrom = (name: string): boolean =>
    specifier.startsWith(name) && /^$|^[./:]/.test(specifier.slice(name.length));
  if (PACKAGES.process.some(isFrom)) return 'process';
  return PACKAGES.browser.some(isFrom) ? 'browser' : undefined;
}

/** Cypress, Capybara and Dusk give their tests a browser with no import. */
export function runsInBrowser(test: string): boolean {
  return /\.cy\.\w+$|(^|\/)(cypress\/|(spec|test)\/(system|features)\/.*\.rb$|tests\/Browser\/)/.test(
    test,
  );
}
