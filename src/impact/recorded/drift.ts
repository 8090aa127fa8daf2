import { displayFolder } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import { loadFunctions } from '../../code/symbols.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { FileFunctions } from '../../plugins/languages/functions.ts';
import {
  folderHasher,
  ownValue,
  type RecordedFile,
  shortBlob,
  TOP_LEVEL,
} from '../../recording/recording.ts';
import type { Reach } from '../reach.ts';
import { loadersOf } from '../tests/loaders.ts';
import { type Known, recordedAround } from './known.ts';

/** Something that tests used, and that has changed between the recording and the base. */
export interface Drift {
  path: string;
  /** Absent for a whole file, and for its top level. */
  name?: string;
  tests: readonly number[];
  /** What its code mentions now, and which of that is new. Absent where it may now do anything. */
  mentions?: { all: string[]; added: string[] };
}

export async function findDrift(change: Change, reach: Reach, known: Known): Promise<Drift[]> {
  const { head } = change;
  const base = await change.base();
  const changed = new Map(reach.files.map(({ path, oldPath }) => [path, oldPath ?? path]));
  // A recording of either side of the change is exact for it.
  const drifted = [...known.files].flatMap(([path, file]) => {
    const blobs = [
      head.snapshot.entries.get(path),
      base.snapshot.entries.get(changed.get(path) ?? ''),
    ];
    return blobs.some((entry) => entry && shortBlob(entry.id) === file.blob) ? [] : { path, file };
  });
  const measured = drifted.flatMap(({ path, file }) => (file.functions ? path : []));
  const [tables, baseTables, { setUp }] = await Promise.all([
    loadFunctions(head, measured),
    loadFunctions(
      base,
      measured.flatMap((path) => changed.get(path) ?? []),
    ),
    loadTests(head),
  ]);
  const positions = new Map(known.testPaths.map((path, at) => [path, at]));
  const testsLoading = (path: string): number[] =>
    [...loadersOf(reach, [path])]
      .flatMap((loader) => [loader, ...(setUp.get(loader) ?? [])])
      .flatMap((test) => positions.get(test) ?? []);

  const ofFiles = drifted.flatMap(({ path, file }): Drift[] => {
    const table = baseTables.get(changed.get(path) ?? '') || tables.get(path);
    const ofReaders = file.readBy ? [{ path, tests: file.readBy }] : [];
    if (table) return [...ofReaders, ...driftOfFunctions(path, file, table)];
    // What used a file that is gone has changed too.
    if (file.functions && head.snapshot.entries.has(path))
      return [{ path, tests: file.functions[TOP_LEVEL]?.ranBy ?? [] }];
    return isTestCode(path) ? [...ofReaders, { path, tests: testsLoading(path) }] : ofReaders;
  });
  const hashers = await Promise.all([folderHasher(head), folderHasher(base)]);
  const ofFolders = Object.entries(known.recording.folders)
    .filter(([path, { hash }]) => hashers.every((hashOf) => hashOf(path) !== hash))
    .map(([path, { listedBy }]) => ({ path: displayFolder(path), tests: listedBy }));
  return [...ofFiles, ...ofFolders];
}

function driftOfFunctions(path: string, file: RecordedFile, table: FileFunctions): Drift[] {
  const topLevel = {
    ...table.topLevel,
    name: undefined,
    recorded: ownValue(file.functions, TOP_LEVEL),
  };
  const functions = table.functions.map((item) => ({
    ...item,
    recorded: recordedAround(file, table, item),
  }));
  // A constant of the file may now send any of its functions down another branch.
  const hasSameTopLevel = (topLevel.recorded?.hash ?? topLevel.hash) === topLevel.hash;
  return [topLevel, ...functions].flatMap(({ name, hash, mentions, recorded }): Drift[] => {
    if (!recorded || (recorded.hash === hash && hasSameTopLevel)) return [];
    const former = new Set(recorded.mentions.split(' '));
    const added = mentions.filter((word) => !former.has(word));
    return [
      { path, ...(name && { name }), tests: recorded.ranBy, mentions: { all: mentions, added } },
    ];
  });
}
