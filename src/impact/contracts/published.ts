import { append } from '../../base/collections.ts';
import { isInside } from '../../base/paths.ts';
import { loadUnits } from '../../map/units.ts';
import { python } from '../../plugins/ecosystems/python.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import type { Declarations, Export } from './declarations.ts';
import { manifestSurface } from './manifest-surface.ts';
import { pythonSurface } from './python-surface.ts';
import { setuptoolsDistributions } from './setuptools.ts';
import type { Surface } from './surface.ts';

export interface PublicName extends Export {
  surface: Surface;
}

/**
 * The names under which the users of published packages can import an export. `paths` are the files
 * that will be asked about.
 */
export async function publicNameFinder(
  project: Project,
  side: Declarations,
  paths: readonly string[],
): Promise<(offered: Export) => Promise<PublicName[]>> {
  const byHome = new Map<string, { surface: Surface; offered: Export; origin: Export }[]>();
  for (const surface of await surfacesOf(project, side, paths)) {
    for (const path of surface.entries) {
      for (const symbol of side.offerOf(path).names.keys()) {
        const origin = side.originOf({ path, symbol });
        if (symbol.startsWith('_') || origin.symbol === '*') continue;
        append(byHome, origin.path, { surface, offered: { path, symbol }, origin });
      }
    }
  }

  return async (asked) => {
    const { path, symbol } = side.originOf(asked);
    if (!isProduct(path)) return [];
    const found: PublicName[] = [];
    for (const { surface, offered, origin } of byHome.get(path) ?? []) {
      const isSame = origin.symbol === symbol || symbol === '*';
      if (isSame && (await surface.offers(offered, origin))) found.push({ ...offered, surface });
    }
    return found;
  };
}

async function surfacesOf(
  project: Project,
  side: Declarations,
  paths: readonly string[],
): Promise<Surface[]> {
  // A setup.cfg also says where its packages lie, which `setuptoolsDistributions` reads.
  const units = (await loadUnits(project)).units.filter(
    ({ manifest }) => !manifest.endsWith('setup.cfg'),
  );
  const surfaces: Surface[] = [];
  for (const unit of units) {
    if (!unit.name || unit.isPrivate || !unit.isProduct) continue;
    if (unit.ecosystem !== python) surfaces.push(await manifestSurface(unit, project, side, paths));
    else if (paths.some((path) => path.endsWith('.py') && isInside(unit.folder, path))) {
      const hasProgram = Object.keys(unit.bins).length > 0;
      surfaces.push(await pythonSurface({ ...unit, hasProgram }, project, side));
    }
  }
  for (const distribution of await setuptoolsDistributions(project, units, paths))
    surfaces.push(await pythonSurface(distribution, project, side));
  return surfaces;
}
