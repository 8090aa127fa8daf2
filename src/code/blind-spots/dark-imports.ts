import { groupBy, memoize, once } from '../../base/collections.ts';
import type { BlindSpot } from '../../base/findings.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import { extensionOf, folderOf, isInside, joinPath, nameOf } from '../../base/paths.ts';
import { count } from '../../base/wording.ts';
import { isFixture, isProduct } from '../../plugins/file-roles.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import { RELATIVE } from '../../plugins/languages/javascript/resolve/specifiers.ts';
import { splitSpecifier } from '../../plugins/languages/javascript/resolve/workspace.ts';
import { perCode } from '../../project/project.ts';
import type { Unresolved } from '../graph/edges.ts';
import { type Graph, loadGraph } from '../graph/graph.ts';

/** An import that leads to no known file and to no declared package. */
export interface DarkImport extends Omit<Unresolved, 'reason'> {
  /** The files that it may mean, by their path or by the names that it takes. */
  candidates(): string[];
  /** Set where it means built output, which any source of its package can go into. */
  isBuilt: boolean;
}

const BUILT_FOLDER = /(^|\/)(dist|build|lib|out|es|esm|cjs)(\/|$)/;

export const loadDarkImports = perCode(async (project): Promise<DarkImport[]> => {
  const graph = await loadGraph(project);
  const { sources, packages } = graph;
  const byEnding = endingFinder(graph);
  const exportersOf = exporterFinder(graph);
  const productIn = memoize((folder: string) =>
    [...sources.files.keys()].filter((path) => isInside(folder, path) && isProduct(path)),
  );

  return [...graph.unresolved, ...graph.undeclared].flatMap((item): DarkImport[] => {
    const { from, specifier } = item;
    if (isFixture(from)) return [];
    if ('mayMean' in item && item.mayMean.length > 0)
      return [{ ...item, isBuilt: false, candidates: () => item.mayMean }];
    // Other languages spell out the whole path, so what does not resolve is broken or generated.
    if (languageOf(from) !== javascript) return [];
    const isRelative = RELATIVE.test(specifier);
    const target = joinPath(folderOf(from), specifier);
    const built = isRelative
      ? BUILT_FOLDER.test(target) &&
        !extensionOf(target).endsWith('css') &&
        packages.ownerOf(target)
      : packages.all.find(({ name }) => name === splitSpecifier(specifier).name);
    if (built) return [{ ...item, isBuilt: true, candidates: () => productIn(built.folder) }];
    // A relative path that leads nowhere is broken or generated, and hides no link.
    if (isRelative) return [];
    const candidates = once(() => {
      const named = byEnding(specifier);
      return (named.length > 0 ? named : exportersOf(item)).filter(
        (path) => path !== from && (!dialectOf(path) || languageOf(path) === languageOf(from)),
      );
    });
    return [{ ...item, isBuilt: false, candidates }];
  });
});

/** The first part of a specifier is taken for an alias, unless it is the only one. */
function endingFinder({ packed }: Graph): (specifier: string) => string[] {
  const withoutExtension = (path: string): string =>
    path.slice(0, path.length - extensionOf(path).length);
  const byLastPart = once(() => {
    const spellings = packed.paths.flatMap((path) => {
      const plain = dialectOf(path) ? withoutExtension(path) : path;
      const all = nameOf(plain) === 'index' ? [plain, folderOf(path)] : [plain];
      return all.map((spelling) => ({ spelling, path }));
    });
    return groupBy(spellings, ({ spelling }) => nameOf(spelling));
  });
  return memoize((specifier: string) => {
    const written = dialectOf(specifier) ? withoutExtension(specifier) : specifier;
    const [first = '', ...rest] = written.replace(/\?.*/, '').split('/');
    const ending = `/${rest.length > 0 ? rest.join('/') : first.replace(/^\W+/, '')}`;
    return (byLastPart().get(nameOf(ending)) ?? [])
      .filter(({ spelling }) => `/${spelling}`.endsWith(ending))
      .map(({ path }) => path);
  });
}

/** The files that export every name that an import takes. */
function exporterFinder({ sources }: Graph): (item: Omit<Unresolved, 'reason'>) => string[] {
  const byName = once(() => {
    const offers = [...sources.files].flatMap(([path, { exports }]) =>
      exports.map(({ name }) => ({ name, path })),
    );
    return groupBy(offers, ({ name }) => name);
  });
  return ({ from, specifier }) => {
    const names = sources
      .factsOf(from)
      ?.imports.find((fact) => fact.specifier === specifier)?.names;
    const [first = [], ...others] = (names ?? [])
      .filter((name) => name !== 'default' && name !== '*')
      .map((name) => (byName().get(name) ?? []).map(({ path }) => path));
    return first.filter((path) => isProduct(path) && others.every((list) => list.includes(path)));
  };
}

/** One for each alias or package. */
export function darkImportSpots(imports: readonly DarkImport[]): (BlindSpot & { in: string[] })[] {
  const prefixOf = ({ specifier, isBuilt }: DarkImport): string =>
    isBuilt ? '' : (specifier.split('/')[0] ?? '');
  return [...groupBy(imports, prefixOf).values()].map((group) => {
    const [{ from, line, specifier, isBuilt }] = group;
    const others = group.length > 1 ? `, like ${count(group.length - 1, 'more import')}` : '';
    const alias = `map it under "aliases" in ${CONFIG_FILE}`;
    return {
      reason: isBuilt
        ? `"${specifier}" leads to built output whose source is unknown${others}.`
        : `"${specifier}" leads to no known file and to no declared dependency${others}.`,
      hint: isBuilt
        ? 'Import the source, or set "outDir" and "rootDir" in the tsconfig that builds it.'
        : languageOf(from) === javascript
          ? `If it is a package, declare it. If it is an alias, ${alias}.`
          : 'Import it by its full name from a root of the project.',
      path: from,
      line,
      in: group.map((item) => item.from),
    };
  });
}
