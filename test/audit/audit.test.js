import { execFile, spawnSync } from 'node:child_process';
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
    'lib/a.ts': value('a') + knotted('forgotten') + value('documented'),
    'lib/b.ts': knotted('reachedAsMember'),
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

test('a package that is hoisted, taken for its types or used by a tool is not undeclared', async () => {
  const names = ['hoisted', 'typed', 'linter', 'stray'];
  const repo = Repo.create({
    'package.json': { name: 'shop', main: 'main.ts', dependencies: { '@kit/core': '1' } },
    'package-lock.json': {
      packages: Object.fromEntries(names.map((name) => [`node_modules/${name}`, {}])),
    },
    'pnpm-workspace.yaml': "publicHoistPattern: ['hoist*']\n",
    'eslint.config.js': "import 'linter';\n",
    'nuxt.config.ts': "export default { modules: ['@kit/nuxt'] };\n",
    'main.ts': lines(
      "import 'stray';",
      "import 'hoisted';",
      "import { Reply } from 'typed';",
      'export class Page { @get() show(reply: Reply) {} }',
    ),
  });
  expect((await risksOf(repo)).filter((text) => text.includes('-dependency'))).toEqual([
    'undeclared-dependency main.ts:1',
  ]);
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
    repo
      .wait(turn % 2)
      .commit(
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
  const manifest = { name: 'shop', devDependencies: { old: '^1.0.0' } };
  const repo = Repo.create({
    'package.json': manifest,
    'web/package.json': { name: 'web', dependencies: { old: '~1.2.0' } },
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
    NODE_ENV: 'development',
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
    'old is held at 1.2.0, and 2.0.0 is out.',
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

test('every format says which rules did not run on a language', () => {
  const repo = Repo.create({ 'app/run.rb': 'system(params[:command])\n' });
  for (const format of ['text', 'markdown', 'html', 'sarif', 'json'])
    expect(repo.cli('audit', '--focus', 'security', '--format', format).stdout).toMatch(
      /Ruby`? \(1 file\): only \W*(code>)?committed-key\W*(code>)? ran/,
    );
});

test('each cited line holds the dependency or the command that is claimed', async () => {
  const files = {
    'package.json': {
      name: 'zod',
      scripts: { zod: 'a', test: 'b' },
      dependencies: { zod: '4', test: '1' },
      devDependencies: { zod: '4' },
    },
    'a/requirements.txt':
      '# not flask\nflask-login>=1\nFlask==3 # or redis\nRedis[fast]\nsome_thing\n',
    'b/pyproject.toml':
      '[project]\nname = "click"\nkeywords = ["rich"]\ndependencies = [\n "rich>=1",\n "Click",\n]\n',
    'c/go.mod':
      'module a.test/b\n// a.test/c\nrequire (\n\ta.test/c/d v1.0.0\n\ta.test/c v1.0.0\n)\n',
    'd/pom.xml':
      '<project>\n<artifactId>core</artifactId>\n<dependencies><dependency>\n<artifactId>core</artifactId>\n</dependency></dependencies></project>',
    'e/Cargo.toml':
      '[package]\nname = "log"\n[dependencies]\nserde = { version = "1", features = ["log"] }\n[dependencies.log]\nversion = "1"\n',
    'f/Gemfile': '# gem "puma"\ngem "rails", require: "puma"\ngem "puma"\n',
    'g/G.csproj':
      '<Project>\n<ItemGroup>\n<PackageReference Include="Dapper" />\n</ItemGroup></Project>',
  };
  const { dependencies, evidence } = await Repo.create(files).run('audit');
  expect(dependencies.map(({ name, line }) => `${name} ${line}`)).toEqual([
    ...[
      'zod 8',
      'test 9',
      'zod 12',
      'flask-login 2',
      'flask 3',
      'redis 4',
      'some-thing 5',
      'rich 5',
      'click 6',
    ],
    ...[
      'a.test/c/d 4',
      'a.test/c 5',
      'core 4',
      'serde 4',
      'log 5',
      'rails 2',
      'puma 3',
      'Dapper 3',
    ],
  ]);
  expect(evidence).toContainEqual(expect.objectContaining({ detail: 'the test command', line: 5 }));
});

test('a fix that was picked onto two branches counts once', async () => {
  const repo = Repo.create({ 'pot.js': value('pot') }).branch('topic');
  const fix = repo.commit({ 'pot.js': value('pot', 2) }, { message: 'fix: the pot' }).id();
  repo
    .checkout('main')
    .commit({ 'lid.js': value('lid') })
    .git('cherry-pick', fix);
  repo.git('merge', 'topic', '-m', 'merge');
  expect((await repo.run('hotspots')).hotspots[0]).toMatchObject({
    path: 'pot.js',
    commits: 2,
    fixes: 1,
  });
});

test('a dependency whose command a script runs is used', async () => {
  const repo = Repo.create({
    'package.json': { scripts: { icons: 'draw art' }, dependencies: { painter: '1', idle: '1' } },
    'package-lock.json': {
      packages: {
        'node_modules/painter': { bin: { draw: 'a.js' } },
        'node_modules/idle': { bin: { nap: 'a.js' } },
      },
    },
    'a.js': value('a'),
  });
  expect(await risksOf(repo)).toEqual(['unused-dependency package.json:7']);
});

test("neither Django's include nor commits before the window make a hidden coupling", async () => {
  const urls = (turn, body) =>
    `from django.urls import include, path\nurlpatterns = [${body}]\n# ${turn}\n`;
  const repo = Repo.create({ 'site/__init__.py': '', 'shop/__init__.py': '' });
  for (let turn = 0; turn < 6; turn++)
    repo.commit({ 'a/a.ts': value('a', turn), 'b/b.ts': value('b', turn) });
  repo.wait(200);
  for (let turn = 0; turn < 6; turn++)
    repo.commit({
      'site/urls.py': urls(turn, 'path("", include("shop.urls"))'),
      'shop/urls.py': urls(turn, ''),
    });
  expect(await risksOf(repo)).toEqual([]);
});

test('an outlying hotspot names its hottest function, and whether that is growing', async () => {
  const growing = (turn) =>
    `${knotted('calm')}export function busy(x) {\n${'  if (x) x++;\n'.repeat(turn)}}\n`;
  const others = Object.fromEntries([...'abcdef'].map((name) => [`${name}.ts`, value(name)]));
  const repo = Repo.create({ ...others, 'hot.ts': growing(1) });
  for (let turn = 2; turn <= 9; turn++) repo.commit({ 'hot.ts': growing(turn) });
  expect((await repo.run('audit')).findings).toMatchObject([
    {
      rule: 'hotspot',
      message: expect.stringMatching(/: `busy` \(8 changes, rising from 1 to 9 branches\)\.$/),
    },
  ]);
});

const flawed = {
  'server/a.js': lines(
    ...Array(6).fill('(req) => eval(req.body.code);'),
    'new Agent({ rejectUnauthorized: false });',
  ),
  'web/a.ts': '// TODO: later\n'.repeat(5),
  'web/b.ts': '// TODO: later\n'.repeat(5),
};

test('it opens with five risks of every grave kind, and groups the notes', async () => {
  const repo = Repo.create(flawed);
  const { claims, first } = await repo.run('audit');
  expect(first.map((id) => claims.find((claim) => claim.id === id).rule)).toEqual([
    ...Array(4).fill('eval'),
    'tls-off',
  ]);
  expect(claims.at(-1)).toMatchObject({ text: 'Many TODOs, in 2 places.', parts: { length: 2 } });
  expect(repo.cli('audit').stdout).toMatch(
    /^Audit\n.*\n\nFix first\n\nerror {2}eval.*\n.*\n +If left: .+\n +Next: .+\n +Confidence: High/,
  );
});

test('a path keeps the risks and the files of one folder', async () => {
  const repo = Repo.create(flawed);
  const { findings, charts, path } = JSON.parse(
    repo.cli('audit', '-C', 'web', '.', '--json').stdout,
  );
  expect([path, findings.length, charts.files.length]).toEqual(['web', 2, 2]);
  expect(repo.cli('audit', 'web/a.ts').stderr).toContain('Name its folder');
});

test('the requests of the open questions are ones that the server answers', async () => {
  const repo = Repo.create({
    'a.js': '(req, res) => res.redirect(req.query.to);\n',
    'go.mod': 'module a\n',
  });
  const requests = (await repo.run('audit')).questions.flatMap((question) => question.requests);
  const input = requests.map((request) => JSON.stringify(request)).join('\n');
  const { stdout } = spawnSync(process.execPath, [bin, 'serve', '--jsonl'], {
    cwd: repo.dir,
    input,
    encoding: 'utf8',
  });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).ok),
  ).toEqual(Array(4).fill(true));
});

test("it lists agents' skills, hooks and schedules", async () => {
  const { claims } = await Repo.create({
    '.claude/skills/ship/SKILL.md':
      '---\nname: ship\ndescription: Cuts a release. Use it often.\n---\n',
    '.claude/settings.json': { hooks: { Stop: [] } },
    '.husky/pre-push': 'npm test\n',
    '.github/workflows/night.yml': "on:\n  schedule:\n    - cron: '0 3 * * *'\n",
  }).run('audit');
  expect(claims.filter(({ section }) => section === 'Automation').map(({ text }) => text)).toEqual([
    'The agent skill `ship`: Cuts a release.',
    'Agent hooks run on Stop.',
    'The git hook `pre-push` is set in .husky/pre-push.',
    '.github/workflows/night.yml runs on the schedule `0 3 * * *`.',
  ]);
});

test("an application's skill says where a feature is changed, and a key file what it does", () => {
  const repo = Repo.create({
    'store/order.js': "exports.Order = require('mongoose').model('Order', {});\n",
    'web/orders.js':
      "const { Order } = require('../store/order');\nrequire('express')().get('/orders', () => Order);\n",
    'web/bills.js': "const { Order } = require('../store/order');\nOrder.find();\n",
  });
  expect(repo.cli('audit', '--focus', 'skill').stdout).toMatch(
    /The feature `order` has 1 route.*It is changed in .*web/,
  );
  expect(repo.cli('audit').stdout).toMatch(
    /store\/order.js is imported by 2 files, and offers Order\. It stores Order\. Its main users/,
  );
});
