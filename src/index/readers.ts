import { recordOf } from '../base/collections.ts';
import { extensionOf } from '../base/paths.ts';

/** The kinds of file that a reader could see. */
interface Reach {
  withImports: string[];
  withoutImports: string[];
}

const FIRST_RELEASE: Reach = {
  withImports: [
    ...['.js', '.jsx', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.tsx', '.vue', '.svelte', '.astro'],
    ...['.py', '.go', '.rs', '.java', '.c', '.h', '.cc', '.cpp', '.cxx', '.hh', '.hpp'],
  ],
  withoutImports: ['.cs', '.rb', '.php'],
};

const SECOND_RELEASE: Reach = {
  withImports: [...FIRST_RELEASE.withImports, ...FIRST_RELEASE.withoutImports],
  withoutImports: [],
};

/** The languages that the figures of the first release's pins do not count. */
export const LINKED_LATER = ['C#', 'PHP', 'Ruby'];

/** By `readerVersion`. A row describes a release, so it never changes once that is out. */
export const READERS: Record<number, Reach> = { 1: FIRST_RELEASE, 2: SECOND_RELEASE };

/** The block that a reader would have made of a file, as far as the kind of file tells. */
export function asReadBy(version: number, path: string, block: unknown): unknown {
  const { withImports, withoutImports } = READERS[version] ?? FIRST_RELEASE;
  const extension = extensionOf(path);
  if (block === undefined || withImports.includes(extension)) return block;
  return withoutImports.includes(extension) ? { ...recordOf(block), imports: [] } : undefined;
}
