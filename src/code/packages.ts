import { compareText } from '../base/collections.ts';
import type { Warning } from '../base/findings.ts';
import { folderOf, nameOf } from '../base/paths.ts';
import type { Packages } from '../plugins/ecosystems/npm/packages.ts';
import { packagesFrom, WORKSPACE_FILES } from '../plugins/ecosystems/npm/packages.ts';
import { isInstalled } from '../plugins/file-roles.ts';
import { loadMarkings } from '../project/markings.ts';
import { perLayout } from '../project/project.ts';
import { readManifests } from './manifests.ts';

export interface ReadPackages extends Packages {
  /** The files that all this was read from. */
  inputs: string[];
  warnings: Warning[];
}

export const loadPackages = perLayout(async (project): Promise<ReadPackages> => {
  const markingOf = await loadMarkings(project);
  const entries = [...project.snapshot.entries.values()]
    .filter(
      ({ path, kind }) =>
        WORKSPACE_FILES.has(nameOf(path)) && kind === 'file' && !isInstalled(path),
    )
    .sort((a, b) => compareText(folderOf(a.path), folderOf(b.path)) || compareText(a.path, b.path));
  const isOurs = (path: string): boolean =>
    markingOf(path) !== 'excluded' && markingOf(path) !== 'vendored';
  const warnings: Warning[] = [];
  const manifests = await readManifests(project, entries, warnings);
  return {
    ...packagesFrom(manifests, isOurs),
    inputs: entries.map(({ path }) => path),
    warnings: warnings.filter(({ path }) => isOurs(path ?? '')),
  };
});
