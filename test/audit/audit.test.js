import { execFile } from 'node:child_process';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { bin, Repo, scratchFolder } from '../support/repo.js';
import { risksOf } from '../support/risks.js';
import { CONFIG, lines, loopingTax, shop, uses, value } from '../support/sources.js';

const knotted = (name, turn = 0) =>
  `export const ${name} = (x) => {\n${`  if (x) x += ${turn};\n`.repeat(60)}};\n`;

test('a sound project has no risk, and what is unknown is an open question', async () => {
  const { findings, openQuestions } = await Repo.create({
    ...shop,
    'package.json': { name: 'shop' },
  }).run('audit');
  expect(findings).toEqual([]);
  expect(openQuestions.join()).toMatch(/What is it for.*Where does it start.*How is it tested/);
});

test('the Markdown and the skill pass verify, until a cited line changes', async () => {
  const manifest = {
    name: 'shop',
    description: 'Sells things, says dev@example.test',
    main: 'src/index.ts',
    scripts: { test: 'vitest' },
  };
  const repo = Repo.create({
    ...shop,
    ...loopingTax,
    'package.json': manifest,
    'src/index.ts': "export * from './cart';\n",
  });
  repo.write({
    'audit.md': repo.cli('audit', '--format', 'markdown').stdout,
    'SKILL.md': repo.cli('audit', '--focus', 'skill').stdout,
  });
  expect(repo.read('audit.md')).toMatch(
    /## Summary.*\(cycle\).*## Start-up.*## Open questions.*## Covered.*- E1 = `package.json:L3`.*- C1 → E1/s,
  );
  expect(repo.read('audit.md')).not.toContain('dev@');
  expect(repo.read('SKILL.md')).toMatch(
    /^---\nname: shop\n.*`npm run test`.*`cart`\. \(`src\/cart.ts:L2`\)/s,
  );
  const { passed, documents } = await repo.run('verify', { files: ['audit.md', 'SKILL.md'] });
  expect([passed, documents[0].claims > 3, documents[1].citations > 1]).toEqual([true, true, true]);
  expect(JSON.parse(repo.cli('audit', '--format', 'sarif').stdout).runs[0].results).toMatchObject([
    { ruleId: 'cycle' },
  ]);
  repo.write({ 'src/tax.ts': value('tax') });
  expect(repo.cli('verify', 'audit.md').status).toBe(1);
  expect(repo.cli('audit').stdout).toContain('As of uncommitted work.');
});

test('dead code and dependencies are named only where nothing could use them', async () => {
  const repo = Repo.create({
    'package.json': {
      name: 'shop',
      scripts: { lint: 'oxlint' },
      dependencies: { idle: '1', oxlint: '1', zod: '^4' },
    },
    'package-lock.json': {
      packages: { 'node_modules/zod': { license: 'MIT' }, 'node_modules/stray': {} },
    },
    'main.ts': lines(
      "import { a } from './lib/a';",
      "import * as b from './lib/b';",
      "import './lib/c';",
      "import './lib/d';",
      "import 'zod';",
      "import 'stray';",
      "import 'alias/x';",
      'a(b);',
    ),
    'lib/a.ts': value('a') + value('forgotten') + value('documented'),
    'lib/b.ts': value('reachedAsMember'),
    'lib/c.ts': '// TODO: later\n'.repeat(5),
    'lib/d.ts': '// @ts-ignore\nrun();\n'.repeat(8),
    'lib/lost.ts': value('lostValue'),
    'lib/loaded.ts': value('loadedValue'),
    'deploy.yml': 'run: lib/loaded.ts documented\n',
  });
  expect((await risksOf(repo)).map((text) => text.split(' ', 2).join(' ')).sort()).toEqual([
    'orphan lib/lost.ts:1',
    'suppressed-checks lib/d.ts:1',
    'todo-density lib/c.ts:1',
    'undeclared-dependency main.ts:6',
    'unused-dependency package.json:7',
    'unused-export lib/a.ts:2',
  ]);
  expect((await repo.run('audit')).dependencies.at(-1)).toMatchObject({
    name: 'zod',
    constraint: '^4',
    licence: 'MIT',
  });
});

test('bottlenecks and layer violations are risks, and an accepted one is only counted', async () => {
  const numbers = Array.from({ length: 12 }, (_, at) => at);
  const layers = 'layers: [{ name: hub, paths: [hub.ts] }, { name: low, paths: [low0.ts] }]\n';
  const repo = Repo.create({
    'hub.ts':
      numbers.map((at) => `import { low${at} } from './low${at}';\nlow${at}();\n`).join('') +
      knotted('hub'),
    ...Object.fromEntries(
      numbers.flatMap((at) => [
        [`low${at}.ts`, value(`low${at}`)],
        [`high${at}.ts`, uses('hub', './hub', 'high')],
      ]),
    ),
    [CONFIG]: layers,
  });
  expect(
    (await risksOf(repo, { focus: 'architecture' })).map((text) => text.split(' ', 2).join(' ')),
  ).toEqual(['layer hub.ts:1', 'bottleneck hub.ts:1']);
  repo.write({
    [CONFIG]: `${layers}accept: [{ rule: bottleneck, paths: [hub.ts], reason: Known }]\n`,
  });
  expect((await repo.run('audit', { focus: 'architecture' })).covered).toContain(
    'Accepted in the config: 1 risk.',
  );
});

test('history shows untested hotspots, fixes on fixes, hidden coupling and silos', async () => {
  const repo = Repo.create({
    'hot.ts': knotted('hot'),
    'twin.ts': value('twin'),
    'calm.ts': knotted('calm'),
    'calm.test.ts': uses('calm', './calm', 'check'),
  });
  for (let turn = 1; turn <= 10; turn++)
    repo.commit(
      { 'hot.ts': knotted('hot', turn), 'twin.ts': value('twin', turn) },
      { message: 'fix: again', name: 'solo' },
    );
  for (let turn = 1; turn <= 9; turn++)
    repo.commit({ 'calm.ts': knotted('calm', turn) }, { name: `dev${turn % 3}` });
  expect((await risksOf(repo)).sort()).toEqual([
    'fix-on-fix hot.ts:1',
    'fix-on-fix twin.ts:1',
    'hidden-coupling hot.ts:1 twin.ts:1',
    'knowledge-silo hot.ts:1',
    'untested-hotspot hot.ts:1',
  ]);
});

test('--online has the real npm ask a registry for advisories and newer majors', async () => {
  const versions = Object.fromEntries(
    ['1.0.0', '2.0.0'].map((version) => [version, { name: 'old', version }]),
  );
  const advisory = {
    id: 1,
    title: 'Leaks',
    severity: 'high',
    url: 'https://example.test/1',
    vulnerable_versions: '<2.0.0',
  };
  const server = createServer((request, response) => {
    response.setHeader('content-type', 'application/json');
    response.end(
      JSON.stringify(
        request.method === 'POST'
          ? { old: [advisory] }
          : { name: 'old', versions, 'dist-tags': { latest: '2.0.0' } },
      ),
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const manifest = { name: 'shop', dependencies: { old: '^1.0.0' } };
  const repo = Repo.create({
    'package.json': manifest,
    'package-lock.json': {
      lockfileVersion: 3,
      packages: { '': manifest, 'node_modules/old': { version: '1.0.0' } },
    },
  });
  const inherited = Object.entries(repo.environment()).filter(
    ([name]) => !/^npm_config_|proxy$/i.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    npm_config_registry: `http://127.0.0.1:${server.address().port}`,
    npm_config_noproxy: '127.0.0.1',
    npm_config_cache: scratchFolder(),
  };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [bin, 'audit', '--online', '--json'],
    {
      cwd: repo.dir,
      env,
    },
  );
  expect(JSON.parse(stdout).findings.map(({ message }) => message)).toEqual([
    'old has a high advisory: Leaks.',
    'old is held at 1.0.0, and 2.0.0 is out.',
  ]);
  await expect(Repo.create(shop).run('audit', { online: true })).rejects.toThrow(
    'needs package.json and package-lock.json',
  );
});

test('files that only sweeping commits change together are not coupled', async () => {
  const all = (turn) =>
    Object.fromEntries([...'abcdefg'].map((name) => [`${name}.ts`, value(name, turn)]));
  const repo = Repo.create(all(0));
  for (let turn = 1; turn <= 8; turn++) repo.commit(all(turn));
  expect(await risksOf(repo)).toEqual([]);
});

test('a package may declare what a sibling that it bundles imports', async () => {
  const repo = Repo.create({
    'package.json': { workspaces: ['*'] },
    'bundle/package.json': { name: 'bundle', dependencies: { zod: '4', core: '*' } },
    'bundle/index.ts': "export * from '../b/index';\n",
    'b/package.json': { name: 'core', dependencies: { zod: '4' } },
    'b/index.ts': "export * from 'zod';\n",
  });
  expect(await risksOf(repo)).toEqual([]);
});

test('an import of a Go package counts once, however many files the package has', async () => {
  const user = (name) => [
    `app/${name}.go`,
    lines('package app', 'import "shop/cart"', `func ${name}() { cart.A() }`),
  ];
  const part = (name) => [`cart/${name}.go`, lines('package cart', `func ${name}() {}`)];
  const repo = Repo.create({
    'go.mod': 'module shop\n',
    ...Object.fromEntries([...['x', 'y', 'z'].map(user), ...['A', 'B'].map(part)]),
  });
  const claims = (await repo.run('audit')).claims.map(({ text }) => text);
  expect(claims).toContain('app uses cart in 3 imports.');
  expect(claims).toContain(
    'cart/A.go is in a package that is imported by 3 files, and offers A. Its main users are app/x.go, app/y.go, app/z.go.',
  );
});

test.each([
  ['cart/a.go', 'cart/b.go', []],
  ['lib/a.kt', 'app/b.kt', []],
  ['cart/a.go', 'tax/b.go', ['hidden-coupling']],
])('%s and %s, which change together, give %j', async (one, other, rules) => {
  const repo = Repo.create({ 'notes.txt': '' });
  for (let turn = 0; turn < 6; turn++)
    repo.commit({ [one]: '\n'.repeat(turn + 1), [other]: '\n'.repeat(turn + 9) });
  expect((await repo.run('audit')).findings.map(({ rule }) => rule)).toEqual(rules);
});
