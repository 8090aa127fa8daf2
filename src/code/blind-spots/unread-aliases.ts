import { memoize } from '../../base/collections.ts';
import { isInside, joinPath } from '../../base/paths.ts';
import { isFixture, isProduct } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import { RELATIVE } from '../../plugins/languages/javascript/resolve/specifiers.ts';
import type { Project } from '../../project/project.ts';
import { loadEdgeFinder } from '../graph/edges.ts';
import type { Graph } from '../graph/graph.ts';
import { loadConfigFiles } from '../settings/config-files.ts';
import { loadUnreadSettings } from '../unread-settings.ts';
import type { DarkImport } from './dark-imports.ts';
import { endingFinder } from './likely-targets.ts';

const SOURCE_ROOTS = ['src', 'app'];

/** Under a config whose aliases are unknown, an import that nothing fits may mean any file. */
export async function withUnreadAliases(
  project: Project,
  { sources }: Graph,
  imports: DarkImport[],
): Promise<DarkImport[]> {
  if (imports.every(({ fitting }) => fitting.length > 0)) return imports;
  const unread = (await loadUnreadSettings(project)).filter(({ subject }) => subject === 'aliases');
  const scriptsIn = memoize((folder: string) =>
    [...sources.files.keys()].filter(
      (path) => isInside(folder, path) && isProduct(path) && languageOf(path) === javascript,
    ),
  );
  return imports.map((item) => {
    const config = unread.find(({ folder }) => isInside(folder, item.from));
    return config && item.fitting.length === 0 && isProduct(item.from)
      ? { ...item, fitting: scriptsIn(config.folder) }
      : item;
  });
}

/** An alias that is unknown may also take the name of a declared package, such as `config/db`. */
export async function shadowedPackages(project: Project, graph: Graph): Promise<DarkImport[]> {
  if (!(await loadConfigFiles(project)).mayResolve) return [];
  const unread = (await loadUnreadSettings(project)).filter(({ subject }) => subject === 'aliases');
  if (unread.length === 0) return [];
  const byEnding = endingFinder(graph);
  const edgesOf = await loadEdgeFinder(project);
  return [...graph.sources.files].flatMap(([from, { imports }]) => {
    const config = unread.find(({ folder }) => isInside(folder, from));
    if (!config || languageOf(from) !== javascript || isFixture(from)) return [];
    return imports.flatMap(({ specifier, line }): DarkImport[] => {
      const starts = SOURCE_ROOTS.map((root) => joinPath(config.folder, `${root}/${specifier}`));
      const fitting = byEnding(`alias/${specifier}`).filter(
        (path) =>
          path !== from && isProduct(path) && starts.some((start) => path.startsWith(start)),
      );
      if (fitting.length === 0 || RELATIVE.test(specifier)) return [];
      const { edges, undeclared } = edgesOf(from);
      const isKnown = [...edges, ...undeclared].some((item) => item.specifier === specifier);
      return isKnown ? [] : [{ from, specifier, line, fitting, isBuilt: false, isDeclared: true }];
    });
  });
}
