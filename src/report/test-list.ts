import type { ImpactResult } from '../commands/impact.ts';

/** One path on each line, with the characters escaped that `xargs` would split at. */
export function testList({ tests }: ImpactResult): string {
  return tests
    .map(({ path }) => `${path.replace(/^-/, './-').replace(/[\s'"\\]/g, '\\$&')}\n`)
    .join('');
}
