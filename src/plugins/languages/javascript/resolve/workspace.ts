import type satisfies from 'semver/functions/satisfies.js';
import { groupBy, textOf } from '../../../../base/collections.ts';
import { loadOnNeed } from '../../../../base/load.ts';
import { isInside, joinPath } from '../../../../base/paths.ts';
import type { Package, Packages } from '../../../ecosystems/npm/packages.ts';
import { declaredDependency } from '../../../ecosystems/npm/packages.ts';

/**
 * The package of this repository that an install would link under `name`, as seen from `folder`.
 */
export type FindPackage = (name: string, folder: string) => Package | undefined;

export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return { name: parts.slice(0, length).join('/'), subpath: parts.slice(length).join('/') };
}

export function isDeclaredPackage(specifier: string, folder: string, packages: Packages): boolean {
  const { name } = splitSpecifier(specifier);
  return packages.around(folder).some((item) => declaredDependency(item, name) !== undefined);
}

export function packageFinder(packages: Packages): FindPackage {
  const byName = groupBy(packages.all, (item) => item.name);

  const memberNamed = (name: string, folder: string): Package | undefined => {
    const named = byName.get(name) ?? [];
    const [member] = named
      .filter(
        ({ workspace }) =>
          workspace !== undefined && (workspace === folder || isInside(workspace, folder)),
      )
      .sort((a, b) => (b.workspace?.length ?? 0) - (a.workspace?.length ?? 0));
    // Rush, Nx and Bazel link packages by name, with no workspace that we can read.
    const unlisted = named.filter((item) => item.standsAlone && item.workspace === undefined);
    return member ?? (unlisted.length === 1 ? unlisted[0] : undefined);
  };

  return (name, folder) => {
    const around = packages.around(folder);
    const own = around.find((item) => item.name !== undefined);
    if (own?.name === name && own.manifest.exports !== undefined) return own;
    const declarer = around.find((item) => declaredDependency(item, name) !== undefined);
    const wanted = declarer && declaredDependency(declarer, name);
    if (!declarer || wanted === undefined)
      return own?.name === name ? own : memberNamed(name, folder);

    const location = /^(?:(?:file|link|portal):|workspace:(?=\.)|(?=\.\.?\/))(.*)/.exec(
      wanted,
    )?.[1];
    if (location !== undefined) return packages.at(joinPath(declarer.folder, location));
    if (wanted.startsWith('workspace:'))
      return memberNamed(/^workspace:(@?[^@]+)@/.exec(wanted)?.[1] ?? name, folder);
    const member = memberNamed(name, folder);
    return member && member !== declarer && accepts(wanted, textOf(member.manifest.version))
      ? member
      : undefined;
  };
}

/**
 * A range that the local version does not meet is installed from the registry, and so is `npm:` or
 * a URL.
 */
function accepts(range: string, version: string | undefined): boolean {
  if (range === '*' || range === '' || range === 'latest' || range.replace(/^[~^]/, '') === version)
    return true;
  if (/[:/]/.test(range)) return false;
  const meets = loadOnNeed<typeof satisfies>('semver/functions/satisfies.js');
  return version === undefined || meets(version, range, { includePrerelease: true });
}
