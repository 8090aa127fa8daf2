// Each framework's own table of routes, for the same small application, is the right answer.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot, Repo, scratchFolder } from '../support/repo.js';
import { installedTogether, lacks } from '../support/tools.js';

const oracle = (name) => join(projectRoot, 'test/map/oracles', name);
const run = (cwd, [program, ...args], env) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', env: { ...process.env, ...env } });

/** Frameworks add HEAD and OPTIONS by themselves. */
async function expectSameRoutes(name, printTable) {
  const repo = Repo.fromFixture(`applications/${name}`);
  const { routes, blindSpots } = await repo.run('map');
  const table = printTable(repo.dir)
    .split('\n')
    .filter((row) => row !== '' && !/^(HEAD|OPTIONS) /.test(row));
  expect(table.length).toBeGreaterThan(2);
  expect(routes.map(({ method, route }) => `${method} ${route}`).sort()).toEqual(table.sort());
  expect(blindSpots).toEqual([]);
}

test.each([
  ['express', ['express@4', 'express-list-endpoints@7']],
  ['fastify', ['fastify@5', '@fastify/autoload@6']],
  ['hono', ['hono@4']],
  ['koa', ['koa@2', '@koa/router@13']],
  ['nest', ['@nestjs/platform-express@10', 'express-list-endpoints@7']],
  ['trpc', ['@trpc/server@11']],
])('the routes of %s', { timeout: 240_000 }, (name, packages) =>
  expectSameRoutes(name, (dir) => {
    fs.symlinkSync(installedTogether(packages), join(dir, 'node_modules'));
    return run(dir, [process.execPath, oracle('script.cjs'), name]);
  }),
);

const inPython = (name) => (dir) => run(dir, ['/usr/bin/python3', oracle('python.py'), name]);

const inGo = (name) => (dir) => {
  const home = scratchFolder();
  const module = join(home, 'src/shop');
  fs.cpSync(dir, module, { recursive: true });
  fs.copyFileSync(oracle(`${name}.go`), join(module, 'main.go'));
  return run(module, ['go', 'run', '-buildvcs=false', '.'], {
    GO111MODULE: 'off',
    GOPATH: `${home}:/usr/share/gocode`,
    GOCACHE: join(projectRoot, 'node_modules/.cache/test-tools/go'),
    CGO_ENABLED: '0',
  });
};

function inSpring(dir) {
  const jars = fs
    .readdirSync('/usr/share/java')
    .filter((name) => /^(spring3?-|commons-logging\.|servlet-api\.)/.test(name));
  const classes = ['.', ...jars.map((name) => `/usr/share/java/${name}`)].join(':');
  run(dir, ['javac', '-cp', classes, '-d', '.', oracle('Spring.java')]);
  return run(dir, ['java', '-cp', classes, 'Spring']);
}

for (const [name, debianPackage, printTable] of [
  ['flask', 'python3-flask', inPython('flask')],
  ['fastapi', 'python3-fastapi', inPython('fastapi')],
  ['django', 'python3-djangorestframework', inPython('django')],
  ['rails', 'ruby-actionpack', (dir) => run(dir, ['/usr/bin/ruby', oracle('rails.rb')])],
  ['laravel', 'php-illuminate-routing', (dir) => run(dir, ['php', oracle('laravel.php')])],
  ['gin', 'golang-github-gin-gonic-gin-dev', inGo('gin')],
  ['chi', 'golang-github-go-chi-chi-dev', inGo('chi')],
  ['spring', 'libspring-web-servlet-java', inSpring],
]) {
  const isInstalled = spawnSync('dpkg', ['--status', debianPackage]).status === 0;
  test.skipIf(lacks(isInstalled))(`the routes of ${name}`, { timeout: 240_000 }, () =>
    expectSameRoutes(name, printTable),
  );
}
