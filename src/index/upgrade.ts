import { groupBy, recordOf, stringsIn } from '../base/collections.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { displayFolder, folderOf, nameOf } from '../base/paths.ts';
import { loadSources } from '../code/sources.ts';
import { loadMainline } from '../history/mainline.ts';
import { WORKSPACE_FILES } from '../plugins/ecosystems/npm/packages.ts';
import type { Project } from '../project/project.ts';
import { projectAt } from '../project/project.ts';
import type { Comparison } from './compare.ts';
import type { Drift } from './drift.ts';
import { sameBlock } from './drift.ts';
import { READER_VERSION } from './format.ts';
import { isInHistory } from './pin-age.ts';
import { asReadBy } from './readers.ts';
import type { Pin } from './schema.ts';
import type { FileBlock } from './structure.ts';
import { fileBlock } from './structure.ts';

// An index that an earlier reader wrote can differ from a rebuild although nothing in the
// repository has changed. That must fail no build, and real drift must still fail. This file tells
// the two apart.

/** Those of the drifted entries that differ only because the toolkit now reads more. */
export async function driftFromUpgrade(project: Project, comparison: Comparison): Promise<Drift[]> {
  const { stored, drift, versionsOf } = comparison;
  if (stored.readerVersion >= READER_VERSION || drift.length === 0) return [];
  const seen = await snapshotsSeen(project, stored.pin);
  const witnesses = await Promise.all(
    seen.map(async (then) => ({ then, sources: await loadSources(then) })),
  );

  function isFromUpgrade({ path }: Drift): boolean {
    const [indexed, rebuilt] = versionsOf('files', path);
    if (sameBlock(indexed, asReadBy(stored.readerVersion, path, rebuilt))) return true;
    // Then this reader is asked about the commits that the earlier one has seen.
    return wasSo(witnesses, ({ then, sources }) => {
      const facts = sources.files.get(path);
      const isUntouched = isSameIn(then, project, path);
      if (!facts || rebuilt === undefined) return isUntouched && !facts && rebuilt === undefined;
      return isUntouched || onlyLacksOldNames(indexed, rebuilt, fileBlock(facts));
    });
  }

  const files = drift.filter((entry) => entry.section === 'files');
  const excused = new Set(files.filter(isFromUpgrade));
  const inFolder = groupBy(files, ({ path }) => displayFolder(folderOf(path)));
  // A directory comes and goes with its files, and its own block depends on nothing but its name.
  const followsItsFiles = ({ section, change, path }: Drift): boolean =>
    section === 'directories' &&
    (change === 'changed' || inFolder.get(path)?.every((file) => excused.has(file)) === true);
  const hasSameManifests = wasSo(seen, (then) =>
    [...manifestsOf(then), ...manifestsOf(project)].every((path) => isSameIn(then, project, path)),
  );
  return drift.filter(
    (entry) =>
      excused.has(entry) ||
      followsItsFiles(entry) ||
      (entry.section === 'packages' && hasSameManifests),
  );
}

/**
 * It must hold when the index was written. That commit may itself have left the index stale, so it
 * must also hold at one of the earlier ones.
 */
function wasSo<Then>(
  [written, ...earlier]: readonly Then[],
  holds: (then: Then) => boolean,
): boolean {
  return written !== undefined && holds(written) && earlier.some(holds);
}

function isSameIn(then: Project, now: Project, path: string): boolean {
  const id = now.snapshot.entries.get(path)?.id;
  return id !== undefined && id === then.snapshot.entries.get(path)?.id;
}

function manifestsOf({ snapshot }: Project): string[] {
  return [...snapshot.entries.keys()].filter((path) => WORKSPACE_FILES.has(nameOf(path)));
}

/** Whether the index has nothing that is gone, and lacks nothing that came later. */
function onlyLacksOldNames(indexed: unknown, rebuilt: unknown, former: FileBlock): boolean {
  return (['exports', 'imports'] as const).every((field) => {
    const listed = stringsIn(recordOf(indexed)[field]);
    const current = stringsIn(recordOf(rebuilt)[field]);
    const isAccountedFor = (name: string): boolean =>
      listed.includes(name) || former[field].includes(name);
    return listed.every((name) => current.includes(name)) && current.every(isAccountedFor);
  });
}

/**
 * The last commit that wrote the index, its parent, and the pinned one. None where those are out of
 * reach.
 */
async function snapshotsSeen(project: Project, pin: Pin | null): Promise<Project[]> {
  const head = project.snapshot.commit;
  if (!pin || !head || !(await isInHistory(project, pin))) return [];
  const steps = await loadMainline(project, head.id, pin.commit);
  const written = steps.findLast(({ paths }) => paths?.includes(INDEX_JSON))?.commit ?? head;
  const ids = [
    written.id,
    ...(written.id === pin.commit ? [] : written.parents.slice(0, 1)),
    pin.commit,
  ];
  return Promise.all(ids.map((id) => projectAsItWas(project, id)));
}

/** Under the `exclude` that it had, since a file that was left out then was not seen. */
async function projectAsItWas(project: Project, id: string): Promise<Project> {
  const then = await projectAt(project, await project.repository.findCommit(id));
  const config = await project.configOf(then.snapshot).catch(() => project.config);
  return sameBlock(config.exclude, project.config.exclude) ? then : { ...then, config };
}
