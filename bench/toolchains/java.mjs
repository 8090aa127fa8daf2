// From each file to the files of the types that it names, as javac resolves them.
import { execFileSync } from 'node:child_process';
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';

export function oracle(checkout, [root = '.']) {
  const program = fileURLToPath(new URL('Mentions.java', import.meta.url));
  const pairs = execFileSync('java', [program, root], {
    cwd: checkout,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  })
    .trim()
    .split('\n')
    .map((line) => line.split('\t').map((path) => normalize(path)));
  return { files: new Set(pairs.flat()), pairs };
}
