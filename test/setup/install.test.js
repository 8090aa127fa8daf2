import fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ownTarball } from '../../src/setup/tarball.ts';
import { Repo, scratchFolder } from '../support/repo.js';
import { value } from '../support/sources.js';
import { pathWith } from '../support/tools.js';

const SLOW = { timeout: 600_000 };

/** With what each adds the toolkit, starts it, and installs strictly from the lockfile. */
const MANAGERS = {
  npm: {
    tools: [],
    add: 'npm install --save-dev --prefer-offline',
    run: 'npx --no toolkit',
    ci: 'npm ci --prefer-offline',
  },
  pnpm: {
    tools: ['pnpm'],
    add: 'pnpm add --save-dev',
    run: 'pnpm exec toolkit',
    ci: 'pnpm install --frozen-lockfile',
  },
  'Yarn 1': {
    tools: ['yarn'],
    add: 'yarn add --dev',
    run: 'yarn toolkit',
    ci: 'yarn install --frozen-lockfile',
  },
  "Yarn with Plug'n'Play": {
    tools: ['@yarnpkg/cli-dist'],
    add: ': >yarn.lock && yarn add --dev',
    run: 'yarn toolkit',
    ci: 'yarn install --immutable',
  },
};

beforeAll(() => void pathWith(...Object.values(MANAGERS).flatMap(({ tools }) => tools)), 600_000);

const application = {
  'package.json': { name: 'shop', private: true },
  '.gitignore': 'node_modules\n*.tgz\n.pnp.*\n.yarn\n',
  'tax.js': value('tax'),
};

/** A tarball in a folder of this machine, which `remove` takes away. */
function download() {
  const folder = scratchFolder();
  const file = join(folder, 'freshness-toolkit-0.1.0.tgz');
  fs.writeFileSync(file, ownTarball().pack());
  return { file, folder, remove: () => fs.rmSync(folder, { recursive: true }) };
}

function ownNode() {
  return new Repo(scratchFolder()).write({ node: { link: process.execPath } }).dir;
}

function expectHooksWork(clone) {
  clone.commit({ 'added.js': value('added') });
  expect(clone.git('show', 'HEAD:PROJECT_INDEX.json')).toContain('added.js');
  expect(clone.git('status', '--porcelain')).toBe('');
}

test.each(Object.entries(MANAGERS))(
  'after %s and init, a fresh clone installs and has the hooks',
  SLOW,
  (_, manager) => {
    const source = download();
    // Yarn has a registry of its own by default, and refuses packages that are only a few days old.
    const registry = new Repo(source.folder).sh('npm config get registry').trim();
    const yarnSettings = {
      YARN_REGISTRY: registry,
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_NPM_MINIMAL_AGE_GATE: '0',
    };
    if (manager.tools.includes('@yarnpkg/cli-dist')) delete yarnSettings.YARN_REGISTRY;
    // The managers run on the Node under test, which decides how Plug'n'Play loads modules.
    const env = { PATH: `${ownNode()}:${pathWith(...manager.tools)}`, ...yarnSettings };
    const repo = Object.assign(Repo.create(application), { env });
    repo.sh(`${manager.add} freshness-toolkit@file:${source.file}`);
    expect(repo.sh(`${manager.run} init`)).toContain('the repository keeps a copy');
    repo.commit();
    source.remove();
    expect(repo.tryGit(['grep', '-lF', source.folder.split('/').at(-1)]).stdout).toBe('');

    const clone = Object.assign(repo.clone(), { env });
    // Moved and not deleted, since a hook may still be writing there.
    fs.renameSync(repo.dir, `${repo.dir}-gone`);
    clone.sh(manager.ci);
    expect(clone.sh(`${manager.run} check`)).toContain('Passed: the index is fresh');
    expectHooksWork(clone);
    expect(clone.sh(`${manager.run} init`)).toContain('Nothing to do.');
  },
);

test(
  'a link to a folder is replaced as well, and an install without development dependencies passes',
  SLOW,
  () => {
    const source = download();
    new Repo(source.folder).sh(
      'tar -xzf *.tgz && cd package && cp dist/lockfile.json package-lock.json',
    );
    new Repo(join(source.folder, 'package')).sh(
      'npm ci --omit=dev --ignore-scripts --prefer-offline',
    );
    const repo = Repo.create({
      ...application,
      'package.json': { name: 'shop', scripts: { prepare: 'echo theirs' } },
    });
    repo.sh(
      `npm install --save-dev --ignore-scripts ${source.folder}/package && npx --no toolkit init`,
    );
    repo.commit();
    source.remove();

    const clone = repo.clone();
    expect(clone.sh('npm ci --omit=dev --prefer-offline')).toContain('theirs');
    clone.sh('npm ci --prefer-offline');
    expectHooksWork(clone);
    clone.sh('npx --no toolkit hooks uninstall');
    expect(JSON.parse(clone.read('package.json')).scripts).toEqual({ prepare: 'echo theirs' });
  },
);

test(
  'a repository with no package.json gets nothing of Node at its root, and a teammate one command',
  SLOW,
  () => {
    const source = download();
    const repo = Repo.create({
      '.pre-commit-config.yaml': '',
      'go.mod': 'module example.test/shop\n',
      'main.go': 'package main\n',
    });
    repo.env.npm_config_prefer_offline = 'true';
    expect(repo.sh(`npx --yes --package ${source.file} toolkit init`)).toContain(
      '`sh .toolkit/run hooks install`',
    );
    repo.commit();
    source.remove();

    const clone = repo.clone().commit({ 'tax.go': 'package main\n' });
    const { status, stdout, stderr } = clone.trySh(
      `NODE_EXTRA_CA_CERTS=${process.env.NODE_EXTRA_CA_CERTS ?? ''} sh .toolkit/run check`,
    );
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining('`sh .toolkit/run index`'),
      expect.stringContaining('`sh .toolkit/run hooks install`'),
    ]);
    expect(clone.sh('sh .toolkit/run hooks install')).not.toContain('installing');
    expect(clone.git('status', '--porcelain')).toBe('');
    expectHooksWork(clone);
    const own = [
      '.git',
      '.pre-commit-config.yaml',
      '.github',
      '.toolkit',
      'PROJECT_INDEX.json',
      'PROJECT_INDEX.md',
    ];
    expect(fs.readdirSync(clone.dir).filter((name) => !own.includes(name))).toEqual([
      'added.js',
      'go.mod',
      'main.go',
      'tax.go',
    ]);
  },
);

test('a lockfile that cannot be brought in line is named, with the command', () => {
  const manifest = { devDependencies: { 'freshness-toolkit': 'file:../elsewhere.tgz' } };
  const repo = Repo.create({
    'package.json': manifest,
    'package-lock.json': '{}',
    '.npmrc': 'offline=true\ncache=.git/empty\n',
  });
  repo.env.npm_config_cache = repo.path('.git/empty');
  const { notes } = JSON.parse(repo.cli('init', '--json').stdout);
  expect(notes.at(-1)).toMatch(
    /^Before you commit, run `npm install --package-lock-only.*other clones cannot install/,
  );
});
