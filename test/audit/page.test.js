import fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { Repo, scratchFolder } from '../support/repo.js';
import { uses } from '../support/sources.js';
import { lacks } from '../support/tools.js';

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) =>
    ['chromium', 'google-chrome', 'chromium-browser'].map((name) => join(folder, name)),
  )
  .find((file) => fs.existsSync(file));

test.skipIf(lacks(executablePath))(
  'the page works offline in a browser: charts, evidence, search and dark mode',
  async () => {
    const sources = (turn) => ({
      'cart/a.ts': `${uses('tax', '../tax/b', 'cart')}// ${turn}\n`,
      'tax/b.ts': `${uses('cart', '../cart/a', 'tax')}// ${turn}\n`,
    });
    const repo = Repo.create({
      ...sources(0),
      'package.json': { name: 'shop', description: 'A shop </script><img src=x>' },
    });
    for (const turn of [1, 2]) repo.commit(sources(turn));
    const file = join(scratchFolder(), 'audit.html');
    fs.writeFileSync(file, repo.cli('audit', '--format', 'html').stdout);

    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const events = [];
    page
      .on('pageerror', (error) => events.push(error.message))
      .on('request', (request) => events.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    const evidenceOf = async (selector) => {
      await page.locator(selector).first().press('Enter');
      return page.locator('#evidence').innerText();
    };
    expect(await evidenceOf('#scatter .mark')).toContain(`commit ${repo.id().slice(0, 9)}`);
    expect(await evidenceOf('#modules .wire.cycle')).toContain('cart/a.ts:L1 imports tax/b.ts');
    expect(await evidenceOf('#cochange .mark')).toContain('cart/a.ts with tax/b.ts');
    expect(await evidenceOf('[data-claim]')).toContain('E1 = package.json:L3');
    await page.locator('#treemap .mark').first().click();
    expect(await page.locator('#evidence').innerText()).toContain('cart/a.ts:L1-L3');

    await page.fill('#search', 'tax/b');
    expect(await page.locator('#treemap .mark:not(.unmatched) title').allTextContents()).toEqual([
      'tax/b.ts',
    ]);
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await background()).not.toBe(light);
    expect([await page.locator('img').count(), events]).toEqual([0, [pathToFileURL(file).href]]);
  },
  120_000,
);
