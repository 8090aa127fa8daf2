import { compareText, groupBy } from '../base/collections.ts';
import { commonFolder, displayFolder, folderOf, isInside } from '../base/paths.ts';
import type { Impact } from '../impact/impact.ts';
import { isProduct } from '../plugins/file-roles.ts';

export interface Area {
  name: string;
  paths: string[];
}

const LONGEST_LIST = 12;
const MOST_FOLDERS = 8;

/** Whether a list of files says more when it is summed up. */
export function isLarge(files: readonly unknown[]): boolean {
  return files.length > LONGEST_LIST;
}

/** By package where they lie in several, or else by folder. The product's come first. */
export function areasOf(files: readonly { path: string }[], packages: Impact['packages']): Area[] {
  const paths = files.map(({ path }) => path);
  const innermostFirst = packages.toSorted((a, b) => b.path.length - a.path.length);
  const byPackage = groupBy(
    paths,
    (path) =>
      innermostFirst.find((pack) => isInside(pack.path, path))?.name ??
      displayFolder(folderOf(path).split('/')[0] ?? ''),
  );
  const spansPackages = packages.filter(({ name }) => byPackage.has(name)).length > 1;
  const shipped = ({ paths: members }: Area): number => members.filter(isProduct).length;
  return [...(spansPackages ? byPackage : byFolder(paths))]
    .map(([name, members]) => ({ name, paths: members }))
    .sort(
      (a, b) =>
        shipped(b) - shipped(a) || b.paths.length - a.paths.length || compareText(a.name, b.name),
    );
}

/** As deep as still gives a short list. */
function byFolder(paths: readonly string[]): Map<string, string[]> {
  const atDepth = (depth: number): Map<string, string[]> =>
    groupBy(paths, (path) => displayFolder(folderOf(path).split('/').slice(0, depth).join('/')));
  const shared = paths.reduce(commonFolder, folderOf(paths[0] ?? ''));
  const first = shared.split('/').filter(Boolean).length + 1;
  const deeper = [first + 2, first + 1].map(atDepth).find(({ size }) => size <= MOST_FOLDERS);
  return deeper ?? atDepth(first);
}
