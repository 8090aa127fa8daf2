import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../git/repository.ts';

const OUR_SECTION = /^\[toolkit\]\n((?:\s.*\n)*)/m;
const VALUE = /= "?(.*?)"?$/gm;

/**
 * Whether git's config says where Node and the command are, and both are still there. Asking git
 * would be slower.
 */
export function hasRecordedPaths({ commonDir }: Repository): boolean {
  const section = OUR_SECTION.exec(readFileSync(join(commonDir, 'config'), 'utf8'))?.[1] ?? '';
  const paths = [...section.matchAll(VALUE)].map(([, path = '']) => path.replaceAll('\\\\', '\\'));
  return paths.length > 0 && paths.every((path) => existsSync(path));
}
