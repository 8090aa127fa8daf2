import { memoize, once } from '../../base/collections.ts';
import { extensionOf, folderOf, isInside, joinPath } from '../../base/paths.ts';
import { isFixture, isProduct } from '../../plugins/file-roles.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import { RELATIVE } from '../../plugins/languages/javascript/resolve/specifiers.ts';
import { splitSpecifier } from '../../plugins/languages/javascript/resolve/workspace.ts';
import { perCode } from '../../project/project.ts';
import type { Unresolved } from '../graph/edges.ts';
import { type Graph, loadGraph } from '../graph/graph.ts';
import { endingFinder, exporterFinder } from './likely-targets.ts';
import { shadowedPackages, withUnreadAliases } from './unread-aliases.ts';

/** An import that leads to no known file and to no declared package. */
export interface DarkImport extends Omit<Unresolved, 'reason'> {
  /** The files whose path fits it. Where there is none, the names that it takes may still fit. */
  fitting: readonly string[];
  /** Set where it means built output, which any source of its package can go into. */
  isBuilt: boolean;
  /** Set where it does name a declared package, which an alias may hide. */
  isDeclared?: true;
}

export interface DarkImports {
  all: DarkImport[];
  /** Those that may mean one of these files. */
  into(paths: ReadonlySet<string>): DarkImport[];
  /** Those that may mean any file at all. */
  hidingEdges(): DarkImport[];
}

const BUILT_FOLDER = /(^|\/)(dist|build|lib|out|es|esm|cjs)(\/|$)/;
/** An alias that does not end like its file mostly stands for one of these. */
const FRONT_FILE = /(^|\/)(index|main|mod)\.\w+$/;

export const loadDarkImports = perCode(async (project): Promise<DarkImports> => {
  const graph = await loadGraph(project);
  const all = [
    ...(await withUnreadAliases(project, graph, darkImportsOf(graph))),
    ...(await shadowedPackages(project, graph)),
  ];
  const byNames = (paths: Iterable<string>): ((item: DarkImport) => boolean) => {
    const exportersOf = exporterFinder(graph, paths);
    return (item) => item.fitting.length === 0 && exportersOf(item).length > 0;
  };
  return {
    all,
    into(paths) {
      const takesTheirNames = byNames(paths);
      return all.filter(
        (item) => item.fitting.some((path) => paths.has(path)) || takesTheirNames(item),
      );
    },
    hidingEdges: once(() => {
      if (all.length === 0) return [];
      const takesTheirNames = byNames(graph.packed.paths.filter((path) => FRONT_FILE.test(path)));
      return all.filter((item) => item.fitting.length > 0 || takesTheirNames(item));
    }),
  };
});

function darkImportsOf(graph: Graph): DarkImport[] {
  const { sources, packages } = graph;
  const byEnding = endingFinder(graph);
  const productIn = memoize((folder: string) =>
    [...sources.files.keys()].filter((path) => isInside(folder, path) && isProduct(path)),
  );
  const builtFrom = ({ from, specifier }: Unresolved): string | undefined => {
    if (!RELATIVE.test(specifier))
      return packages.all.find(({ name }) => name === splitSpecifier(specifier).name)?.folder;
    const target = joinPath(folderOf(from), specifier);
    const isCode = BUILT_FOLDER.test(target) && !extensionOf(target).endsWith('css');
    return isCode ? packages.ownerOf(target)?.folder : undefined;
  };
  const byPath = ({ from, specifier, line }: Omit<Unresolved, 'reason'>): DarkImport => {
    const fitting = byEnding(specifier).filter(
      (path) => path !== from && (!dialectOf(path) || languageOf(path) === javascript),
    );
    return { from, specifier, line, fitting, isBuilt: false };
  };

  // In other languages, and with a relative path, what leads nowhere is broken or generated.
  const unresolved = graph.unresolved
    .filter(({ from }) => languageOf(from) === javascript)
    .flatMap((item): DarkImport[] => {
      const folder = builtFrom(item);
      if (folder !== undefined) return [{ ...item, fitting: productIn(folder), isBuilt: true }];
      return RELATIVE.test(item.specifier) ? [] : [byPath(item)];
    });
  const undeclared = graph.undeclared.map(({ mayMean, ...item }) =>
    mayMean.length > 0 ? { ...item, fitting: mayMean, isBuilt: false } : byPath(item),
  );
  return [...unresolved, ...undeclared].filter(({ from }) => !isFixture(from));
}
