import { folderOf, isInside, joinPath } from '../../base/paths.ts';
import type { Finder } from './format.ts';

/**
 * Finds a name that a tool looks up in a list of folders which is set elsewhere. A folder above
 * `from` may be on that list, and so may one that `likelyRoot` matches. If some of those lie above
 * `from` or right beside its way, the far ones belong to another project. Which of the rest wins is
 * unknown, so all count.
 */
export function searchPath(
  from: string,
  spellings: readonly string[],
  likelyRoot: RegExp,
  finder: Finder,
): string[] {
  const candidates = spellings
    .map((spelling) => joinPath('', spelling))
    .flatMap((path) =>
      finder
        .endingIn(path)
        .map((file) => ({ file, root: joinPath('', file.slice(0, -path.length)) })),
    )
    .filter(({ file, root }) => file !== from && (isInside(root, from) || likelyRoot.test(root)));
  const near = candidates.filter(({ root }) => isInside(folderOf(root), from));
  return [...new Set((near.length > 0 ? near : candidates).map(({ file }) => file))];
}
