import { groupBy } from '../../../base/collections.ts';
import { folderOf, joinPath, nameOf } from '../../../base/paths.ts';
import { EXTERNAL, unresolved } from '../resolution.ts';
import { type LanguageResolver, nearestTo } from './context.ts';

/** The include path is in the build system, so the nearest file whose path ends as written stands in for it. */
export const c: LanguageResolver = ({ tree }) => {
  const byName = groupBy(tree.filesIn(''), nameOf);
  return (from, { specifier, via }) => {
    const isQuoted = via === 'path';
    // `<time.h>` is the system's, unless the project offers it from a folder of public headers.
    const ending = isQuoted || specifier.includes('/') ? `/${specifier}` : `/include/${specifier}`;
    const beside = isQuoted ? tree.find(joinPath(folderOf(from), specifier)) : undefined;
    const file =
      beside ??
      nearestTo(
        from,
        (byName.get(nameOf(specifier)) ?? []).filter((path) => path !== from && `/${path}`.endsWith(ending)),
      );
    return file ? { outcome: 'found', file } : isQuoted ? unresolved('no such file, or several') : EXTERNAL;
  };
};
