import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { projectRoot, Repo, scratchFolder } from './repo.js';
import { shop } from './sources.js';

/** A repository with a committed index and our hooks. */
export async function hooked(files = shop, ...flags) {
  return install(await Repo.create(files).commitIndex(), ...flags);
}

export function install(repo, ...flags) {
  const { status, stderr } = repo.cli('hooks', 'install', ...flags);
  if (status !== 0) throw new Error(stderr);
  return repo;
}

export function executable(repo, path, text) {
  fs.chmodSync(repo.write({ [path]: text }).path(path), 0o755);
  return repo;
}

export function runHusky(repo, folder = '.', ...args) {
  execFileSync(process.execPath, [join(projectRoot, 'node_modules/husky/bin.js'), ...args], {
    cwd: repo.path(folder),
  });
  return repo;
}

/** What `npm install` would leave. */
export function linkToolkit(repo, folder = '.') {
  return repo.write({ [`${folder}/node_modules/freshness-toolkit`]: { link: projectRoot } });
}

/** A PATH like a GUI client's: git and sh, and no node. */
export function barePath() {
  const folder = scratchFolder();
  for (const program of ['git', 'sh']) {
    fs.symlinkSync(
      execFileSync('sh', ['-c', `command -v ${program}`], { encoding: 'utf8' }).trim(),
      join(folder, program),
    );
  }
  return folder;
}

/**
 * Puts a recorder in the place of Node. The result gives the hooks for which it was started so far.
 */
export function recordNodeStarts(repo) {
  const spy = executable(
    new Repo(scratchFolder()),
    'node',
    `#!/bin/sh\necho "$4" >>"$0.log"\nexec "${process.execPath}" "$@"\n`,
  );
  repo.git('config', 'toolkit.node', spy.path('node'));
  return () => (spy.has('node.log') ? spy.read('node.log').trim().split('\n') : []);
}

/**
 * Every file below the root with its mode and bytes, but for what git and the cache keep for
 * themselves.
 */
export function contentsOf(repo) {
  const names = fs
    .readdirSync(repo.dir, { recursive: true })
    .filter((name) => !/^\.git\/(objects|logs|toolkit|index)/.test(name));
  const describe = (file, stats) =>
    `${stats.mode} ${stats.isSymbolicLink() ? fs.readlinkSync(file) : fs.readFileSync(file, 'latin1')}`;
  return Object.fromEntries(
    names
      .map((name) => [name, fs.lstatSync(repo.path(name))])
      .filter(([, stats]) => !stats.isDirectory())
      .map(([name, stats]) => [name, describe(repo.path(name), stats)]),
  );
}
