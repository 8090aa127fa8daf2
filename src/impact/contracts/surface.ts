import { isInside } from '../../base/paths.ts';
import { loadEntryPoints } from '../../map/entry-points.ts';
import type { Unit } from '../../map/units.ts';
import type { Project } from '../../project/project.ts';
import type { Export } from './declarations.ts';

/** What one package offers to those who install it. */
export interface Surface {
  folder: string;
  /** Its main entries. */
  fronts: string[];
  /** The files that they may import. */
  entries: string[];
  /** Whether a name of an entry is meant for them. It may read files, so few names are asked. */
  offers(offered: Export, origin: Export): Promise<boolean>;
  /** Whether the authors picked a name to offer, and did not just leave it in an open module. */
  isChosen(offered: Export): Promise<boolean>;
}

const APPLICATION_STARTS = ['server', 'browser', 'serverless handler'];

/** Finding what starts a server reads every file, so it is asked last and only in doubt. */
export async function isServed(
  { folder }: Pick<Unit, 'folder'>,
  project: Project,
): Promise<boolean> {
  return (await loadEntryPoints(project)).some(
    ({ kind, path }) => APPLICATION_STARTS.includes(kind) && isInside(folder, path),
  );
}
