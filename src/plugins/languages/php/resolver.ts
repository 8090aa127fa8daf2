import { groupBy, once } from '../../../base/collections.ts';
import { folderOf, foldersUpFrom, joinPath, nameOf } from '../../../base/paths.ts';
import { EXTERNAL, type Resolution, unresolved } from '../resolution.ts';
import {
  type ImportRequest,
  type LanguageResolver,
  nearestTo,
  type Surroundings,
} from '../resolver.ts';

/** Only `require` and `include` name a file. Where a `use` leads depends on who declares it. */
export function phpResolver({ tree }: Surroundings): LanguageResolver {
  const byName = once(() => groupBy(tree.filesIn(''), nameOf));

  /** The include path and the working folder are not known, so the nearest fit stands in. */
  function onIncludePath(from: string, path: string): string | undefined {
    const above = [...foldersUpFrom(folderOf(from))].map((folder) =>
      tree.find(joinPath(folder, path)),
    );
    const namesakes = byName().get(nameOf(path)) ?? [];
    return (
      above.find(Boolean) ??
      nearestTo(
        from,
        namesakes.filter((file) => file.endsWith(`/${path}`)),
      )
    );
  }

  function resolve(from: string, { specifier, via }: ImportRequest): Resolution {
    if (via !== 'path') return EXTERNAL;
    const isRelative = specifier.startsWith('.');
    const file = isRelative
      ? tree.find(joinPath(folderOf(from), specifier))
      : onIncludePath(from, specifier);
    if (file) return { outcome: 'several', files: [file] };
    const isInstalled = `/${specifier}`.includes('/vendor/');
    return isRelative && !isInstalled ? unresolved('no such file') : EXTERNAL;
  }
  return { resolve };
}
