import { spawnSync } from 'node:child_process';
import { Repo } from '../support/repo.js';

export const esPackage = { 'package.json': { name: 'kiln', type: 'module', main: 'main.js' } };
export const commonJsPackage = { 'package.json': { name: 'kiln', main: 'main.js' } };

/** A repository whose work tree holds the change. */
export function changed(before, after) {
  return Repo.create(before).write(after);
}

export async function loadFindings(repo, options) {
  const { findings } = await repo.run('check', { base: 'HEAD', ...options });
  return findings.filter(({ rule }) => rule === 'load-crash');
}

export function verdictsOf(repo) {
  return repo.verdicts({ base: 'HEAD' });
}

export function loadsInNode(repo, file = 'main.js') {
  return spawnSync(process.execPath, [file], { cwd: repo.dir }).status === 0;
}

export function loadsInPython(repo, module) {
  return spawnSync('python3', ['-B', '-c', `import ${module}`], { cwd: repo.dir }).status === 0;
}
