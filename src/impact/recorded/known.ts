import { groupBy } from '../../base/collections.ts';
import { loadSources } from '../../code/sources.ts';
import { loadFunctions } from '../../code/symbols.ts';
import type { FileChange } from '../../git/repository.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import { followsNames } from '../../plugins/languages/all.ts';
import type { FileFunctions, FunctionFacts } from '../../plugins/languages/functions.ts';
import type { Project } from '../../project/project.ts';
import type { RecordedFile, RecordedFunction, Recording } from '../../recording/recording.ts';
import { ownValue, shortBlob, TOP_LEVEL } from '../../recording/recording.ts';
import type { ChangedFunctions } from './changed-functions.ts';

/** A recording, with its files and functions at the places where they are now. */
export interface Known {
  recording: Recording;
  /** By the head's path. */
  files: ReadonlyMap<string, RecordedFile>;
  /** The head's path of each recorded test. */
  testPaths: string[];
}

/** It follows moves by content, and so needs none of the history in between. */
export async function openKnown(
  head: Project,
  recording: Recording,
  changed: readonly FileChange[],
  edits: ReadonlyMap<string, ChangedFunctions>,
): Promise<Known> {
  const fresh = [...(await loadSources(head)).files.keys()].filter(
    (path) => followsNames(path) && !ownValue(recording.files, path),
  );
  const moves = movedFiles(head, recording, changed, fresh);
  const files = new Map(
    Object.entries(recording.files).map(([path, file]) => [moves.get(path) ?? path, file]),
  );
  for (const [path, functions] of await movedFunctions(head, files, fresh, edits)) {
    const file = files.get(path) ?? { blob: '' };
    files.set(path, { ...file, functions: { ...file.functions, ...functions } });
  }
  return {
    recording,
    files,
    testPaths: recording.tests.map(({ path }) => moves.get(path) ?? path),
  };
}

/** The function itself, or for one that is new the nearest around it that was recorded. */
export function recordedAround(
  file: RecordedFile | undefined,
  { functions }: FileFunctions,
  start: FunctionFacts,
): RecordedFunction | undefined {
  for (let item: FunctionFacts | undefined = start; item; item = functions[item.parent ?? -1]) {
    const recorded = ownValue(file?.functions, item.id);
    if (recorded) return recorded;
  }
  return undefined;
}

function blobAt({ snapshot }: Project, path: string): string {
  return shortBlob(snapshot.entries.get(path)?.id ?? '');
}

/** Those that the change moves, and those that were moved as they were. */
function movedFiles(
  head: Project,
  { files }: Recording,
  changed: readonly FileChange[],
  fresh: readonly string[],
): Map<string, string> {
  const byBlob = groupBy(fresh, (path) => blobAt(head, path));
  const moves = new Map<string, string>();
  for (const [path, { blob }] of Object.entries(files)) {
    const [copy, rival] = byBlob.get(blob) ?? [];
    if (copy !== undefined && !rival && !head.snapshot.entries.has(path)) moves.set(path, copy);
  }
  for (const { oldPath, path } of changed)
    if (oldPath && !ownValue(files, path)) moves.set(oldPath, path);
  return moves;
}

/** By their new file: the functions that left one file, and stand unchanged in another. */
async function movedFunctions(
  head: Project,
  files: ReadonlyMap<string, RecordedFile>,
  fresh: readonly string[],
  edits: ReadonlyMap<string, ChangedFunctions>,
): Promise<Map<string, Record<string, RecordedFunction>>> {
  const edited = [...files].filter(([path, { blob }]) => blobAt(head, path) !== blob);
  const tables = await loadFunctions(
    head,
    edited.flatMap(([path, { functions }]) => (functions ? path : [])),
  );
  const left = edited.flatMap(([path, { functions = {} }]) => {
    const remaining = new Set((tables.get(path) || undefined)?.functions.map(({ id }) => id));
    return Object.entries(functions).filter(([id]) => id !== TOP_LEVEL && !remaining.has(id));
  });
  if (left.length === 0) return new Map();

  const alike = groupBy(left, ([id, { hash }]) => `${id} ${hash}`);
  const homes = await loadFunctions(
    head,
    [...fresh, ...edited.map(([path]) => path)].filter((path) => !isTestCode(path)),
  );
  return new Map(
    [...homes].flatMap(([path, table]) => {
      const versions = [
        ...(table ? table.functions : []),
        ...(edits.get(path)?.before.functions ?? []),
      ];
      const arrived = versions.flatMap(({ id, hash }) => {
        const [only, rival] = alike.get(`${id} ${hash}`) ?? [];
        return only && !rival && !ownValue(files.get(path)?.functions, id) ? [only] : [];
      });
      return arrived.length > 0 ? [[path, Object.fromEntries(arrived)]] : [];
    }),
  );
}
