import { firstOf, groupBy } from '../../base/collections.ts';
import { isOwnFile } from '../../base/own-files.ts';
import { folderOf, foldersUpFrom, isInside, joinPath, nameOf } from '../../base/paths.ts';
import { isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { isTemplate } from '../../plugins/formats/template-files.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { python } from '../../plugins/languages/python/definition.ts';
import { nearestTo } from '../../plugins/languages/resolver.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadGraph } from '../graph/graph.ts';
import { importerFinder } from '../graph/importers.ts';
import { loadResolver, type Resolver } from '../graph/resolver.ts';
import { loadQuotedNames } from './quoted-names.ts';

/** Marks the specifier of a tie that rests on a string alone. */
const QUOTE = '"';

export function isByName({ specifier, implied }: Edge): boolean {
  return implied === true && specifier.startsWith(QUOTE);
}

/**
 * Ties code to the files that it names in a string: data, a template, a script that it starts, or a
 * Python module by its dotted path. `gone` are files that it may still name.
 */
export async function loadNamedFileTies(
  project: Project,
  gone: readonly string[],
): Promise<Edge[]> {
  const [quoted, { packed, sources }, resolver] = await Promise.all([
    loadQuotedNames(project),
    loadGraph(project),
    loadResolver(project),
  ]);
  const nameable = [...packed.paths, ...gone].filter(
    (path) => !isOwnFile(path) && (!isToolSetting(path) || isTestCode(path)),
  );
  const byName = groupBy(nameable, nameOf);
  const views = groupBy(
    nameable.filter((path) => isTemplate(path) || path.endsWith('.blade.php')),
    viewName,
  );
  const importersOf = importerFinder(packed);
  /** Code that is imported is named in strings for other reasons, as in a message or a build. */
  const mayBeMeant = (from: string, to: string): boolean => {
    const importers = importersOf(to);
    if (to === from || importers.includes(from)) return false;
    if (isTestCode(to)) return isTestCode(from);
    if (!dialectOf(to)) return true;
    return (isTestCode(from) || isProduct(from)) && !importers.some(isProduct);
  };

  // A config names what it builds, which is no use of it.
  const users = [...quoted].filter(([from]) => !isToolSetting(from));
  return users.flatMap(([from, names]) =>
    names.flatMap(([written, line]): Edge[] => {
      const tie = {
        from,
        kind: 'deferred',
        line,
        specifier: QUOTE + written + QUOTE,
        implied: true,
      } as const;
      // Every package has one, and code that names it mostly makes one.
      if (written === '__init__.py') return [];
      const namesakes = byName.get(nameOf(written));
      if (namesakes)
        return filesMeant(from, written, namesakes)
          .filter((to) => mayBeMeant(from, to))
          .map((to) => ({ ...tie, to, names: ['*'] }));
      const ofViews = views.get(written.replaceAll('.', '/'));
      if (ofViews) return ofViews.map((to) => ({ ...tie, to, names: ['*'] }));
      // Elsewhere, a name that starts with a dot is an extension.
      if (written.startsWith('.') && !sources.factsOf(from)?.computedImports.length) return [];
      const module = languageOf(from) === python && moduleMeant(from, written, resolver);
      return module && module.to !== from ? [{ ...tie, ...module }] : [];
    }),
  );
}

/** `shop/item` for `app/views/shop/_item.html.erb`. */
function viewName(path: string): string | undefined {
  const name = /(?:^|\/)(?:views|templates)\/([^.]+)/.exec(path)?.[1];
  return name?.replace(/(^|\/)_([^/]+)$/, '$1$2');
}

/** A path may start at the file's folder, at any above it, or at one that only the code knows. */
function filesMeant(from: string, written: string, namesakes: readonly string[]): string[] {
  const exact = firstOf([...foldersUpFrom(folderOf(from))], (folder) =>
    namesakes.find((path) => path === joinPath(folder, written)),
  );
  const ending = `/${written.replace(/^(\.{0,2}\/)+/, '')}`;
  const fitting = namesakes.filter((path) => `/${path}`.endsWith(ending));
  const below = fitting.filter((path) => isInside(folderOf(from), path));
  if (exact !== undefined || below.length > 0) return [...new Set([exact ?? [], below].flat())];
  const nearest = nearestTo(from, fitting);
  if (nearest !== undefined) return [nearest];
  return fitting.filter((path) => !dialectOf(path));
}

/** `shop.tasks`, `shop.tasks.send`, `shop.tasks:send` or `.tasks`. */
function moduleMeant(
  from: string,
  written: string,
  resolver: Resolver,
): Pick<Edge, 'to' | 'names'> | undefined {
  if (/[/@-]/.test(written)) return undefined;
  const parts = written.split(/[.:]/);
  // A first part alone is no evidence: `shop.Order` and `shop.created` are a label and an event.
  for (let length = parts.length; length >= 2; length--) {
    const found = resolver.resolve(from, { specifier: parts.slice(0, length).join('.') });
    if (found.outcome === 'found' && found.file)
      return { to: found.file, names: [parts[length] ?? '*'] };
  }
  return undefined;
}
