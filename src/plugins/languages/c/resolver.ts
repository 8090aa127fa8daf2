import { groupBy } from '../../../base/collections.ts';
import { folderOf, joinPath, nameOf } from '../../../base/paths.ts';
import type { Resolution } from '../resolution.ts';
import { EXTERNAL, unresolved } from '../resolution.ts';
import type { ImportRequest, LanguageResolver, Surroundings } from '../resolver.ts';
import { nearestTo } from '../resolver.ts';

/**
 * The include path is in the build system, so the nearest file whose path ends as written stands in
 * for it.
 */
export function cResolver({ tree }: Surroundings): LanguageResolver {
  const byName = groupBy(tree.filesIn(''), nameOf);

  function resolve(from: string, { specifier, via }: ImportRequest): Resolution {
    const isQuoted = via === 'path';
    const beside = isQuoted ? tree.find(joinPath(folderOf(from), specifier)) : undefined;
    if (beside) return { outcome: 'found', file: beside };

    // `<time.h>` is the system's, unless the project offers it from a folder of public headers.
    const ending = isQuoted || specifier.includes('/') ? `/${specifier}` : `/include/${specifier}`;
    const namesakes = byName.get(nameOf(specifier)) ?? [];
    const candidates = namesakes.filter((path) => path !== from && `/${path}`.endsWith(ending));
    const file = nearestTo(from, candidates);
    if (file) return { outcome: 'found', file };
    return isQuoted ? unresolved('no such file, or several') : EXTERNAL;
  }
  return { resolve };
}
