import { fstatSync, readFileSync } from 'node:fs';

/** Git writes a line for each ref into a pipe, and none when there is nothing to push. */
export function pushedCommits(): string[] {
  // The pre-commit framework keeps git's input to itself, and names the commit in a variable.
  if (process.env.PRE_COMMIT) return [process.env.PRE_COMMIT_TO_REF ?? 'HEAD'];
  if (fstatSync(0).isCharacterDevice()) return ['HEAD'];
  return readFileSync(0, 'utf8')
    .split('\n')
    .flatMap((line) => {
      const [, id = '', target = ''] = line.split(' ');
      const isDeletion = /^0*$/.test(id);
      return target.startsWith('refs/heads/') && !isDeletion ? [id] : [];
    });
}
