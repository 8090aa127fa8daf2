import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot, Repo, sourceRepository } from './support/repo.js';
import { lines, shop, tsconfig } from './support/sources.js';

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

function userOf(source) {
  const [sourceFolder] = /dir-\w{6}/.exec(source);
  const user = Repo.create({
    ...shop,
    'package.json': { name: 'shop', type: 'module' },
    '.gitignore': 'node_modules\n',
  });
  run(user.dir, 'npm', 'install', '--save-dev', '--prefer-offline', source);
  run(user.dir, 'npx', '--no', 'toolkit', 'init');
  expect(user.commit().tryGit(['grep', '-lF', sourceFolder]).stdout).toBe('');
  const clone = user.clone();
  run(clone.dir, 'npm', 'ci', '--prefer-offline');
  expect(run(clone.dir, 'npx', '--no', 'toolkit', 'check')).toMatch(/^Passed: the index is fresh/);
  return clone;
}

test('the tarball gives the command, the schemas and a typed library', { timeout: 600_000 }, () => {
  const source = sourceRepository().write({
    node_modules: { link: join(projectRoot, 'node_modules') },
  });
  const user = userOf(
    source.path(run(source.dir, 'npm', 'pack', '--silent').trim().split('\n').at(-1)),
  );

  const script =
    "import * as all from 'freshness-toolkit'; console.log(Object.keys(all).join(), (await all.cycles()).passed)";
  expect(run(user.dir, process.execPath, '--input-type=module', '-e', script)).toBe(
    'ToolkitError,audit,check,cochange,cycles,graph,hotspots,impact,map,notes,outline,pack,refs,search,status,unfold,verify,writeIndex true\n',
  );
  expect(user.has('node_modules/@octokit')).toBe(false);
  expect(user.has('node_modules/freshness-toolkit/schemas/config.schema.json')).toBe(true);

  user.write({
    'tsconfig.json': tsconfig(
      {
        module: 'nodenext',
        strict: true,
        noEmit: true,
        typeRoots: [join(projectRoot, 'node_modules/@types')],
        types: ['node'],
      },
      { files: ['use.ts'] },
    ),
    'use.ts': lines(
      "import { check } from 'freshness-toolkit';",
      "const passed: boolean = (await check({ base: 'main' })).passed;",
      '// @ts-expect-error',
      'await check({ base: passed });',
    ),
  });
  expect(
    run(user.dir, process.execPath, join(projectRoot, 'node_modules/typescript/bin/tsc')),
  ).toBe('');
});

test('it installs from a git URL', { timeout: 600_000 }, () => {
  expect(userOf(`git+file://${sourceRepository().dir}`).has('PROJECT_INDEX.md')).toBe(true);
});

test('the lockfile names no registry', () => {
  expect(fs.readFileSync(join(projectRoot, 'package-lock.json'), 'utf8')).not.toMatch(
    /"resolved": "\w+:/,
  );
});
