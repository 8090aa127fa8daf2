import { randomUUID } from 'node:crypto';
import { groupBy, recordOf } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
import { displayFolder, folderOf } from '../base/paths.ts';
import { loadSources } from '../code/sources.ts';
import type { Project } from '../project/project.ts';
import { blockIn, type Drift, findDrift } from './drift.ts';
import { directoryTexts, type Section, serializeDirectory } from './format.ts';
import type { Structure } from './schema.ts';
import { parseStoredIndex, type StoredIndex } from './stored.ts';
import {
  type BuiltStructure,
  directoryBlock,
  type FileBlock,
  fileBlock,
  structureAround,
} from './structure.ts';

/**
 * An index beside a rebuild. Neither side holds the files of a directory that is known to be equal.
 */
export interface Comparison {
  stored: StoredIndex;
  built: BuiltStructure;
  drift: Drift[];
  /** How many blocks there are on either side. */
  entries: number;
  /** Of any file, as a rebuild has it. */
  blockOf(path: string): FileBlock | undefined;
  /** Of any entry, as the index has it and as a rebuild does. */
  versionsOf(section: Section, key: string): [stored: unknown, built: unknown];
}

/**
 * The text of a directory is a function of its files' blobs, so its hash is cached by them.
 * Directories whose text has that hash are cut out before the index is parsed, and a check pays
 * only for those that changed. `json` is in UTF-8 with `\n` line ends.
 */
export async function compareIndex(project: Project, json: Buffer): Promise<Comparison> {
  const { files, skipped } = await loadSources(project);
  const blockOf = (path: string): FileBlock | undefined => {
    const facts = files.get(path);
    return facts && fileBlock(facts);
  };
  const blocksOf = (paths: readonly string[]): [string, FileBlock][] =>
    paths.map((path) => [path, blockOf(path) as FileBlock]);
  const filesIn = groupBy(files.keys(), folderOf);

  const hashes = project.cache.table<string>('directories', filesIn.size);
  const byHash = new Map<string, string>();
  for (const [folder, paths] of filesIn) {
    const key = digest(
      paths.join('\0'),
      paths.map((path) => project.snapshot.entries.get(path)?.id).join(),
    );
    if (!hashes.slot(key))
      hashes.set(
        key,
        digest(serializeDirectory(displayFolder(folder), directoryBlock(folder), blocksOf(paths))),
      );
    byHash.set(hashes.get(key) as string, folder);
  }

  // No file can hold this mark, so wherever the parsed index has it, an equal text stood in the
  // right place.
  const mark = randomUUID();
  const parts: string[] = [];
  let copied = 0;
  for (const { start, end } of directoryTexts(json)) {
    const folder = byHash.get(digest(json.subarray(start, end)));
    if (folder === undefined) continue;
    parts.push(
      json.toString('utf8', copied, start),
      `${JSON.stringify(displayFolder(folder))}: {"mark": "${mark}"}`,
    );
    copied = end;
  }
  const stored = await parseStoredIndex(
    parts.join('') + json.toString('utf8', copied),
    project.cache,
  );
  const isEqual = (folder: string): boolean =>
    recordOf(blockIn(stored.structure, 'directories', displayFolder(folder))).mark === mark;
  const equal = new Set([...filesIn.keys()].filter(isEqual));
  for (const folder of equal)
    stored.structure.directories[displayFolder(folder)] = directoryBlock(folder);

  const open = new Set([...filesIn].flatMap(([folder, paths]) => (equal.has(folder) ? [] : paths)));
  // A block may have been moved under another directory by hand.
  for (const path of Object.keys(stored.structure.files)) if (files.has(path)) open.add(path);
  const unread = [...skipped].flatMap(([path, reason]) => (reason === 'unreadable' ? path : []));
  const blocks: Structure['files'] = Object.fromEntries(blocksOf([...open]));
  const built = await structureAround(
    project,
    blocks,
    [...filesIn.keys(), ...unread.map(folderOf)],
    unread,
  );
  const { drift, entries } = findDrift(stored.structure, built);
  return {
    stored,
    built,
    drift,
    entries: entries + files.size - open.size,
    blockOf,
    versionsOf: (section, key) =>
      section === 'files' && files.has(key) && !open.has(key)
        ? [blockOf(key), blockOf(key)]
        : [blockIn(stored.structure, section, key), blockIn(built.structure, section, key)],
  };
}
