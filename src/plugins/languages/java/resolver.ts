import { groupBy } from '../../../base/collections.ts';
import { folderOf, nameOf } from '../../../base/paths.ts';
import type { Resolution } from '../resolution.ts';
import { EXTERNAL } from '../resolution.ts';
import type { ImportRequest, LanguageResolver, Surroundings } from '../resolver.ts';
import { nearestTo } from '../resolver.ts';

/**
 * A class lies at its package's path below some source root. What follows its name is a member or a
 * nested class.
 */
export function javaResolver({ tree }: Surroundings): LanguageResolver {
  const classFiles = tree.filesIn('').filter((path) => path.endsWith('.java'));
  const byName = groupBy(classFiles, nameOf);

  function resolve(from: string, { specifier }: ImportRequest): Resolution {
    const parts = specifier.split('.');
    for (let length = parts.length; length > 0; length--) {
      const ending = `/${parts.slice(0, length).join('/')}.java`;
      // A name without a package can only mean a class beside the importer.
      const fits = (path: string): boolean =>
        length === 1
          ? parts.length === 1 && folderOf(path) === folderOf(from)
          : `/${path}`.endsWith(ending);
      const file = nearestTo(from, (byName.get(nameOf(ending)) ?? []).filter(fits));
      if (file) return { outcome: 'several', files: [file] };
    }
    return EXTERNAL;
  }
  return { resolve };
}
