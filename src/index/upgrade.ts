import { groupBy, recordOf, stringsIn } from '../base/collections.ts';
import { displayFolder, extensionOf, folderOf } from '../base/paths.ts';
import { loadSources } from '../code/sources.ts';
import type { Project } from '../project/project.ts';
import { projectAt } from '../project/project.ts';
import type { Comparison } from './compare.ts';
import type { Drift } from './drift.ts';
import { sameBlock } from './drift.ts';
import { READER_VERSION } from './format.ts';
import { isInHistory } from './pin-age.ts';
import type { Pin } from './schema.ts';
import type { FileBlock } from './structure.ts';
import { fileBlock } from './structure.ts';

// An index that an earlier reader wrote can differ from a rebuild although nothing in the
// repository has changed. That must fail no build, and real drift must still fail. This file tells
// the two apart.

/** What the first reader could see. It describes a release, so it never changes. */
const FIRST_READER = {
  withImports: [
    ...['.js', '.jsx', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.tsx', '.vue', '.svelte', '.astro'],
    ...['.py', '.go', '.rs', '.java', '.c', '.h', '.cc', '.cpp', '.cxx', '.hh', '.hpp'],
  ],
  withoutImports: ['.cs', '.rb', '.php'],
};

/** Those of the drifted entries that differ only because the toolkit now reads more. */
export async function driftFromUpgrade(project: Project, comparison: Comparison): Promise<Drift[]> {
  const { stored, drift, versionsOf } = comparison;
  if (stored.readerVersion >= READER_VERSION || drift.length === 0) return [];
  const pinned = await pinnedProject(project, stored.pin);
  const sourcesThen = pinned && (await loadSources(pinned));

  function isFromUpgrade({ path }: Drift): boolean {
    const [indexed, rebuilt] = versionsOf('files', path);
    if (sameBlock(indexed, asFirstRead(path, rebuilt))) return true;
    // Then the same reader is asked about the pinned commit, which the earlier one has certainly
    // seen.
    const facts = sourcesThen?.files.get(path);
    const id = project.snapshot.entries.get(path)?.id;
    const isUntouched = id !== undefined && id === pinned?.snapshot.entries.get(path)?.id;
    if (!facts || rebuilt === undefined) return isUntouched && !facts && rebuilt === undefined;
    return isUntouched || onlyLacksOldNames(indexed, rebuilt, fileBlock(facts));
  }

  const files = drift.filter((entry) => entry.section === 'files');
  const excused = new Set(files.filter(isFromUpgrade));
  const inFolder = groupBy(files, ({ path }) => displayFolder(folderOf(path)));
  // A directory comes and goes with its files, and its own block depends on nothing but its name.
  const followsItsFiles = ({ section, change, path }: Drift): boolean =>
    section === 'directories' &&
    (change === 'changed' || inFolder.get(path)?.every((file) => excused.has(file)) === true);
  return drift.filter((entry) => excused.has(entry) || followsItsFiles(entry));
}

/** The block that the first reader would have made of a file. */
export function asFirstRead(path: string, block: unknown): unknown {
  const extension = extensionOf(path);
  if (block === undefined || FIRST_READER.withImports.includes(extension)) return block;
  return FIRST_READER.withoutImports.includes(extension)
    ? { ...recordOf(block), imports: [] }
    : undefined;
}

/** Whether the index has nothing that is gone, and lacks nothing that came after the pin. */
function onlyLacksOldNames(indexed: unknown, rebuilt: unknown, atPin: FileBlock): boolean {
  return (['exports', 'imports'] as const).every((field) => {
    const listed = stringsIn(recordOf(indexed)[field]);
    const current = stringsIn(recordOf(rebuilt)[field]);
    const isAccountedFor = (name: string): boolean =>
      listed.includes(name) || atPin[field].includes(name);
    return listed.every((name) => current.includes(name)) && current.every(isAccountedFor);
  });
}

/**
 * Under the `exclude` that it had, since a file that was left out then was not seen. Null where it
 * is out of reach.
 */
async function pinnedProject(project: Project, pin: Pin | null): Promise<Project | null> {
  if (!pin || !(await isInHistory(project, pin))) return null;
  const pinned = await projectAt(project, await project.repository.findCommit(pin.commit));
  const config = await project.configOf(pinned.snapshot).catch(() => project.config);
  return sameBlock(config.exclude, project.config.exclude) ? pinned : { ...pinned, config };
}
