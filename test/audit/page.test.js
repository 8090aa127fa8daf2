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
  'the page works offline in a browser: risks, charts, evidence, zoom, search and dark mode',
  async () => {
    const sources = (turn) => ({
      'cart/a.ts': `${uses('tax', '../tax/b', 'cart')}// ${turn}\n`,
      'tax/b.ts': `${uses('cart', '../cart/a', 'tax')}// ${turn}\n`,
    });
    const repo = Repo.create({
      ...sources(0),
      'web/a.js': "require('express')().get('/go', (req, res) => res.redirect(req.query.to));\n",
      'compose.yml': 'services: { web: { image: web, depends_on: [db] }, db: { image: postgres } }',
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
    expect(await evidenceOf('[data-claim=C1]')).toContain('E1 = package.json:L3');
    expect(await evidenceOf('#first button')).toContain('web/a.js:L1');
    expect(await evidenceOf('#services .mark')).toContain('uses db');
    expect(await evidenceOf('#weeks .mark')).toContain('commits 3');
    await page.click('#close');
    const textsOf = (selector) => page.locator(selector).allTextContents();
    expect(await textsOf('#figures li')).toEqual(expect.arrayContaining(['1 warning', '1 route']));
    expect(await textsOf('#routes td')).toContain('/go');

    await page.selectOption('#severity', 'warning');
    expect(await textsOf('#risks .row:visible summary .muted')).toEqual(['open-redirect']);
    await page.selectOption('#severity', '');
    await page.selectOption('#rule', 'cycle');
    expect(await textsOf('#risks .row:visible summary .muted')).toEqual(['cycle']);

    await page.selectOption('#colouring', 'owner');
    expect(await textsOf('#scale span')).toEqual(['dev', 'others']);
    await page.locator('#treemap .folder', { hasText: 'cart/' }).click();
    expect(await textsOf('#treemap .file title')).toEqual(['cart/a.ts']);
    await page.click('#treemap .file');
    expect(await page.locator('#evidence').innerText()).toContain('cart/a.ts:L1-L3');
    await page.locator('#way button').first().click();

    await page.fill('#search', 'tax/b');
    expect(await page.locator('#treemap .file:not(.unmatched) title').allTextContents()).toEqual([
      'tax/b.ts',
    ]);
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await background()).not.toBe(light);
    await page.setViewportSize({ width: 390, height: 800 });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    expect([await page.locator('img').count(), events]).toEqual([0, [pathToFileURL(file).href]]);
  },
  120_000,
);
