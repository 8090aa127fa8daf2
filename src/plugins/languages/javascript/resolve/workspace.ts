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

const LOCAL_PROTOCOL = /^((file|link|portal|workspace):|\.\.?\/)/;

export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return { name: parts.slice(0, length).join('/'), subpath: parts.slice(length).join('/') };
}

export function isDeclaredPackage(specifier: string, folder: string, packages: Packages): boolean {
  const { name } = splitSpecifier(specifier);
  return packages.around(folder).some((item) => declaredDependency(item, name) !== undefined);
}

/**
 * The package around `folder` that asks for a version of `name`, where no workspace can put the
 * repository's own in its place.
 */
export function loneInstallerOf(
  name: string,
  folder: string,
  packages: Packages,
): Package | undefined {
  const declarer = packages
    .around(folder)
    .find((item) => declaredDependency(item, name) !== undefined);
  if (!declarer || declarer.workspace !== undefined) return undefined;
  return LOCAL_PROTOCOL.test(declaredDependency(declarer, name) ?? '') ? undefined : declarer;
}

/** Whether a package below the config in `home` takes what it imports here from the registry. */
export function isInstalledBelow(
  home: string,
  specifier: string,
  folder: string,
  packages: Packages,
): boolean {
  const { name } = splitSpecifier(specifier);
  const installer = loneInstallerOf(name, folder, packages);
  if (!installer || isInside(installer.folder, `${home}/`)) return false;
  return !packages.all.some((item) => item.name === name && mayLinkByName(item, installer));
}

/** Tools without a workspace link packages that lie side by side, and never one around another. */
function mayLinkByName(target: Package, declarer: Package): boolean {
  return target.workspace === undefined && !isInside(target.folder, `${declarer.folder}/`);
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
    if (!member || member === declarer) return undefined;
    // `*` is how a package asks for whatever lies at hand.
    const isLinked =
      declarer.workspace !== undefined || wanted === '*' || mayLinkByName(member, declarer);
    return isLinked && accepts(wanted, textOf(member.manifest.version)) ? member : undefined;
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
