import type { NonEmpty } from '../base/collections.ts';
import { compareText, groupBy } from '../base/collections.ts';
import type { RecordedFile, RecordedFolder, RecordedFunction, Recording } from './recording.ts';
import { ownValue } from './recording.ts';

/** Whether the two saw the same files, as the shards of one run do. */
export function haveSameSnapshot(one: Recording, other: Recording): boolean {
  return (
    one.commit === other.commit &&
    Object.entries(one.files).every(
      ([path, { blob }]) => (ownValue(other.files, path)?.blob ?? blob) === blob,
    )
  );
}

/** Joins recordings of one snapshot, less the tests in `without`. */
export function mergeRecordings(
  parts: NonEmpty<Recording>,
  without: ReadonlySet<string> = new Set(),
): Recording {
  const byPath = groupBy(
    parts.flatMap(({ tests }) => tests).filter(({ path }) => !without.has(path)),
    ({ path }) => path,
  );
  // A gap in any run of a test is kept.
  const tests = [...byPath.values()]
    .map((runs) => Object.assign({}, ...runs))
    .sort((a, b) => compareText(a.path, b.path));
  const positions = new Map(tests.map(({ path }, at) => [path, at]));
  const files = new Map<string, RecordedFile>();
  const folders = new Map<string, RecordedFolder>();

  for (const part of parts) {
    const joined = (known: number[] = [], more: number[] = []): number[] => {
      const renumbered = more.flatMap((at) => positions.get(part.tests[at]?.path ?? '') ?? []);
      return [...new Set([...known, ...renumbered])].sort((a, b) => a - b);
    };
    for (const [path, { blob, readBy, functions }] of Object.entries(part.files)) {
      const known = files.get(path);
      const merged = Object.entries(functions ?? {}).map(
        ([id, item]): [string, RecordedFunction] => {
          const earlier = ownValue(known?.functions, id);
          return [id, { ...earlier, ...item, ranBy: joined(earlier?.ranBy, item.ranBy) }];
        },
      );
      files.set(path, {
        ...known,
        blob,
        ...(readBy && { readBy: joined(known?.readBy, readBy) }),
        ...(functions && { functions: Object.fromEntries(merged) }),
      });
    }
    for (const [path, { hash, listedBy }] of Object.entries(part.folders))
      folders.set(path, { hash, listedBy: joined(folders.get(path)?.listedBy, listedBy) });
  }
  return {
    ...parts[0],
    tests,
    files: Object.fromEntries(files),
    folders: Object.fromEntries(folders),
  };
}
