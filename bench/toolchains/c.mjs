// From each .c file to all that `gcc -MM` says it includes, however indirectly.
import { execFileSync, spawnSync } from 'node:child_process';
import { normalize } from 'node:path';

export function oracle(checkout, [folder = '.', ...flags]) {
  const options = { cwd: checkout, encoding: 'utf8', maxBuffer: 2 ** 30 };
  const tracked = (...paths) =>
    execFileSync('git', ['ls-files', '-z', ...paths], options).split('\0');
  const known = new Set(tracked());
  const pairs = tracked(folder)
    .filter((path) => path.endsWith('.c'))
    .flatMap((source) => {
      const { status, stdout } = spawnSync('gcc', ['-MM', '-MG', ...flags, source], options);
      const included = status === 0 ? stdout.split(/[\s\\]+/).map((path) => normalize(path)) : [];
      return included.filter((path) => known.has(path)).map((path) => [source, path]);
    });
  return { files: new Set(pairs.flat()), pairs, isTransitive: true };
}
