import { groupBy } from '../../../base/collections.ts';
import { folderOf, nameOf } from '../../../base/paths.ts';
import { EXTERNAL } from '../resolution.ts';
import { type LanguageResolver, nearestTo } from './context.ts';

/** A class lies at its package's path below some source root. What follows its name is a member or a nested class. */
export const java: LanguageResolver = ({ tree }) => {
  const byName = groupBy(
    tree.filesIn('').filter((path) => path.endsWith('.java')),
    nameOf,
  );
  return (from, { specifier }) => {
    const parts = specifier.split('.');
    for (let length = parts.length; length > 0; length--) {
      const ending = `/${parts.slice(0, length).join('/')}.java`;
      const fits = (path: string): boolean =>
        length === 1 ? parts.length === 1 && folderOf(path) === folderOf(from) : `/${path}`.endsWith(ending);
      const file = nearestTo(from, (byName.get(nameOf(ending)) ?? []).filter(fits));
      if (file) return { outcome: 'several', files: [file] };
    }
    return EXTERNAL;
  };
};
