import { append, groupBy, increment, ranked } from '../../base/collections.ts';
import { loadSources } from '../../code/sources.ts';
import { loadFunctions } from '../../code/symbols.ts';
import type { FileChange } from '../../git/repository.ts';
import { followsNames } from '../../plugins/languages/all.ts';
import type { FileFunctions, FunctionFacts } from '../../plugins/languages/functions.ts';
import type { Project } from '../../project/project.ts';
import type { RecordedFile, RecordedFunction, Recording } from '../../recording/recording.ts';
import { ownValue, shortBlob } from '../../recording/recording.ts';

/** A recording, asked about the files as they are now. */
export interface Known {
  recording: Recording;
  /** By the head's path. It follows moves. */
  fileAt(path: string): RecordedFile | undefined;
  /** The head's path of each recorded file that has moved. */
  moves: ReadonlyMap<string, string>;
}

export async function openKnown(
  head: Project,
  recording: Recording,
  changed: readonly FileChange[],
): Promise<Known> {
  const moves = await movesSince(head, recording, changed);
  const formerly = new Map([...moves].map(([old, now]) => [now, old]));
  return {
    recording,
    moves,
    fileAt: (path) => ownValue(recording.files, formerly.get(path) ?? path),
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

/** By content, so that it needs none of the history in between. */
async function movesSince(
  head: Project,
  { files }: Recording,
  changed: readonly FileChange[],
): Promise<Map<string, string>> {
  const { entries } = head.snapshot;
  const moves = new Map(
    changed.flatMap(({ oldPath, path }) =>
      oldPath && ownValue(files, oldPath) ? [[oldPath, path]] : [],
    ),
  );
  const deleted = new Set(
    changed.flatMap(({ status, path }) => (status === 'deleted' ? path : [])),
  );
  const lost = Object.entries(files).filter(
    ([path]) => !entries.has(path) && !moves.has(path) && !deleted.has(path),
  );
  if (lost.length === 0) return moves;

  const taken = new Set(moves.values());
  const fresh = [...(await loadSources(head)).files.keys()].filter(
    (path) => followsNames(path) && !ownValue(files, path) && !taken.has(path),
  );
  const byBlob = groupBy(fresh, (path) => shortBlob(entries.get(path)?.id ?? ''));
  const tables = lost.some(([, { functions }]) => functions)
    ? await loadFunctions(head, fresh)
    : new Map();
  const signOf = (id: string, hash: string): string => `${id} ${hash}`;
  const holders = new Map<string, string[]>();
  for (const [path, table] of tables)
    for (const { id, hash } of table ? table.functions : [])
      append(holders, signOf(id, hash), path);

  for (const [old, { blob, functions = {} }] of lost) {
    const signs = Object.entries(functions).flatMap(([id, { hash }]) =>
      id ? signOf(id, hash) : [],
    );
    const votes = new Map<string, number>();
    for (const path of signs.flatMap((sign) => holders.get(sign) ?? [])) increment(votes, path);
    const alike = ranked(votes).flatMap(([path, same]) => (same * 2 >= signs.length ? path : []));
    const copies = byBlob.get(blob) ?? [];
    const now = (copies.length === 1 ? copies : alike).find((path) => !taken.has(path));
    if (now === undefined) continue;
    moves.set(old, now);
    taken.add(now);
  }
  return moves;
}
