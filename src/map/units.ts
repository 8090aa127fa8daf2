import type { Warning } from '../base/findings.ts';
import { childOf, folderOf, foldersUpFrom, stemOf } from '../base/paths.ts';
import { loadPackages } from '../code/packages.ts';
import { loadHandWritten, readTexts } from '../code/texts.ts';
import { ecosystemOfManifest, manifestKind } from '../plugins/ecosystems/all.ts';
import type { Declared, Ecosystem } from '../plugins/ecosystems/ecosystem.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import type { Positions } from '../plugins/ecosystems/positions.ts';
import { positionsIn } from '../plugins/ecosystems/positions.ts';
import { isProduct, isTestCode } from '../plugins/file-roles.ts';
import { perProject } from '../project/project.ts';

/** A package of any ecosystem. */
export interface Unit extends Declared, Positions {
  manifest: string;
  folder: string;
  ecosystem: Ecosystem;
  /** False for examples, docs and tooling. */
  isProduct: boolean;
}

export interface Units {
  /** The shallowest first. */
  units: Unit[];
  warnings: Warning[];
}

export const loadUnits = perProject(async (project): Promise<Units> => {
  const [paths, packages] = await Promise.all([loadHandWritten(project), loadPackages(project)]);
  const isManifest = (path: string): boolean => {
    const ecosystem = ecosystemOfManifest(path);
    if (!ecosystem || isTestCode(path)) return false;
    const found = packages.at(folderOf(path));
    // An application's manifest needs no name.
    return (
      ecosystem !== npm || found?.standsAlone === true || found?.manifest.dependencies !== undefined
    );
  };
  const exists = (path: string): boolean => project.snapshot.entries.has(path);
  const wanted = paths.filter(isManifest);

  const found: Units = { units: [], warnings: [] };
  for (const [path, text] of await readTexts(project, wanted)) {
    try {
      found.units.push(...(await unitsIn(path, text, exists)));
    } catch {
      found.warnings.push({ path, message: 'not valid, so what it declares is missing' });
    }
  }
  found.units.sort((a, b) => a.manifest.split('/').length - b.manifest.split('/').length);
  return found;
});

async function unitsIn(
  manifest: string,
  text: string,
  exists: (file: string) => boolean,
): Promise<Unit[]> {
  const folder = folderOf(manifest);
  const isAround = (file: string): boolean =>
    [...foldersUpFrom(folder)].some((above) => exists(childOf(above, file)));
  const ecosystem = ecosystemOfManifest(manifest);
  const declared = await ecosystem?.manifests[manifestKind(manifest)]?.(text, isAround);
  if (!ecosystem || !declared) return [];
  return [
    {
      ...(manifestKind(manifest).startsWith('*') && { name: stemOf(manifest) }),
      ...declared,
      manifest,
      folder,
      ecosystem,
      isProduct: isProduct(manifest),
      ...positionsIn(manifest, text),
    },
  ];
}

/** The packages of the repository that one declares. */
export function siblingsOf(unit: Unit, units: readonly Unit[]): Unit[] {
  const names = new Set(unit.dependencies.filter(({ isDev }) => !isDev).map(({ name }) => name));
  return units.filter(
    (other) => other !== unit && other.ecosystem === unit.ecosystem && names.has(other.name ?? ''),
  );
}

/** Each after those that it needs, as far as cycles allow. */
export function buildOrder(units: readonly Unit[]): Unit[] {
  const seen = new Set<Unit>();
  const order: Unit[] = [];
  const visit = (unit: Unit): void => {
    if (seen.has(unit)) return;
    seen.add(unit);
    siblingsOf(unit, units).forEach(visit);
    order.push(unit);
  };
  units.forEach(visit);
  return order;
}
