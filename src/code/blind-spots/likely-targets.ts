import { groupBy, memoize, once } from '../../base/collections.ts';
import { extensionOf, folderOf, nameOf } from '../../base/paths.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import type { Unresolved } from '../graph/edges.ts';
import type { Graph } from '../graph/graph.ts';

// The files that an import may mean, where its resolver does not know.

/** The first part of a specifier is taken for an alias, unless it is the only one. */
export function endingFinder({ packed }: Graph): (specifier: string) => string[] {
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

/** Those of the product's files among `paths` that export every name that an import takes. */
export function exporterFinder(
  { sources }: Graph,
  paths: Iterable<string>,
): (item: Pick<Unresolved, 'from' | 'specifier'>) => string[] {
  const byName = once(() => {
    const offers = [...paths]
      .filter((path) => languageOf(path) === javascript && isProduct(path))
      .flatMap((path) =>
        (sources.factsOf(path)?.exports ?? []).map(({ name }) => ({ name, path })),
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
    return first.filter((path) => path !== from && others.every((list) => list.includes(path)));
  };
}
