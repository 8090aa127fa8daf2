import { groupBy, memoize, once } from '../../base/collections.ts';
import { folderOf, nameOf } from '../../base/paths.ts';
import { loadSources } from '../../code/sources.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import { isDeclarationFile } from '../../plugins/languages/javascript/definition.ts';
import { isParentPackages } from '../../plugins/languages/symbols.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import { isInEarnest } from '../ends.ts';
import type { Reach } from '../reach.ts';
import { loadStartTest } from '../starts.ts';

/** The source files that a change reaches, and that no file of the product imports. */
export interface Unimported {
  all: string[];
  /** Those with mostly such siblings, as in a folder of plugins. */
  amongOthers: string[];
}

/** The folder in which a module is looked up. */
export function placeOf(path: string): string {
  return folderOf(/^(index|__init__)\./.test(nameOf(path)) ? folderOf(path) : path);
}

export function isRunnableCode(path: string): boolean {
  return (
    isInEarnest(path) &&
    dialectOf(path) !== undefined &&
    !isToolSetting(path) &&
    !isDeclarationFile(path)
  );
}

export async function findUnimported(
  project: Project,
  { steps, incoming }: Reach,
): Promise<Unimported> {
  const [{ files }, tests] = await Promise.all([loadSources(project), loadTests(project)]);
  const isUnimported = memoize((path: string) =>
    incoming
      .edgesInto(path)
      .every(
        ({ from, kind, specifier }) =>
          kind === 'type' || !isProduct(from) || isParentPackages(specifier),
      ),
  );
  const byPlace = once(() =>
    groupBy(
      [...files.keys()].filter((path) => !tests.files.has(path)),
      placeOf,
    ),
  );
  const isAmongOthers = (path: string): boolean => {
    const siblings = byPlace().get(placeOf(path)) ?? [];
    return siblings.filter(isUnimported).length * 2 >= siblings.length;
  };
  const running = new Set(steps.flatMap(({ path, wave }) => (wave === 'runtime' ? path : [])));
  const unimported = [...running].filter(
    (path) => isRunnableCode(path) && !tests.files.has(path) && isUnimported(path),
  );
  if (unimported.length === 0) return { all: [], amongOthers: [] };
  const isStart = await loadStartTest(project);
  const all = unimported.filter((path) => !isStart(path));
  return { all, amongOthers: all.filter(isAmongOthers) };
}
