import { sortedUnique } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
import { pathWithin } from '../base/paths.ts';
import { loadTree } from '../code/graph/tree.ts';
import type { Project } from '../project/project.ts';

// What each test file ran and read, in one snapshot. Tests are named by their position in `tests`.

export interface Recording {
  /** HEAD as the tests ran. */
  commit: string;
  /** That commit's date, in seconds since 1970. */
  time: number;
  /** Set where there was uncommitted work too. */
  isEdited?: true;
  /** Those that passed. */
  tests: RecordedTest[];
  /** Every source file of the recorded languages, and the other files that a test used. */
  files: Record<string, RecordedFile>;
  /** Those that a test listed. */
  folders: Record<string, RecordedFolder>;
}

export interface RecordedTest {
  path: string;
  /** Why it may run more than was seen, as in "skipped tests". */
  gap?: string;
  /**
   * Set where other tests had loaded its modules, so that it need not have run what it relies on.
   */
  sharesModules?: true;
}

export interface RecordedFile {
  /** The start of its blob id. */
  blob: string;
  /** The tests that read it as data. */
  readBy?: number[];
  /**
   * By id, for a file whose calls were seen. Its top level has the id `TOP_LEVEL`, and counts as
   * run by the tests that loaded it.
   */
  functions?: Record<string, RecordedFunction>;
}

export interface RecordedFunction {
  hash: string;
  /** With spaces between them. */
  mentions: string;
  ranBy: number[];
  /** Set where a cache may have served other tests with its result. */
  isShared?: true;
}

export interface RecordedFolder {
  /** Of the names in it. */
  hash: string;
  listedBy: number[];
}

export const TOP_LEVEL = '';

export async function folderHasher(project: Project): Promise<(folder: string) => string> {
  const tree = await loadTree(project);
  const childIn = (folder: string, path: string): string =>
    pathWithin(folder, path).split('/')[0] ?? '';
  return (folder) =>
    shortBlob(digest(...sortedUnique(tree.filesIn(folder).map((path) => childIn(folder, path)))));
}

export function shortBlob(id: string): string {
  return id.slice(0, 12);
}

/** The keys of these records come from the repository, and may be any text. */
export function ownValue<Value>(
  record: Record<string, Value> | undefined,
  key: string,
): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
