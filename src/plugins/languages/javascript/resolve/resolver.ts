import { stringsIn } from '../../../../base/collections.ts';
import { folderOf } from '../../../../base/paths.ts';
import type { Resolution } from '../../resolution.ts';
import type { ImportRequest, LanguageResolver, Surroundings } from '../../resolver.ts';
import { aliasFinder } from './aliases.ts';
import type { Lookup } from './locate.ts';
import { resolveRequest } from './specifiers.ts';
import { packageFinder } from './workspace.ts';

const MOST_REMEMBERED = 5000;

/**
 * Sets up how one file looks for its imports, and remembers the answers. `specifiers.ts` does the
 * looking.
 */
export function scriptResolver(surroundings: Surroundings): LanguageResolver {
  const { tree, packages, tsconfigs } = surroundings;
  const findPackage = packageFinder(packages);
  const findAlias = aliasFinder(surroundings);
  const known = new Map<string, Resolution>();

  function resolve(from: string, request: ImportRequest): Resolution {
    const folder = folderOf(from);
    const tsconfig = tsconfigs.governing(from);
    const style = /\.[cm]?jsx?$/.test(from) ? 'js' : 'ts';
    const isCommonJs = request.via === 'require' || from.endsWith('.cjs') || from.endsWith('.cts');
    const loader = isCommonJs ? 'require' : 'import';
    const key = `${folder}\0${tsconfig?.path}\0${style}${loader}${request.via}\0${request.specifier}`;
    const remembered = request.glob ? undefined : known.get(key);
    if (remembered) return remembered;

    const { customConditions, moduleSuffixes } = tsconfig?.options ?? {};
    const conditions = [...stringsIn(customConditions), loader, 'node'];
    const suffixes = moduleSuffixes ? stringsIn(moduleSuffixes) : undefined;
    const lookup: Lookup = {
      tree,
      packages,
      tsconfigs,
      find: tree.find,
      style,
      suffixes,
      conditions,
    };
    const resolution = resolveRequest(request, {
      folder,
      tsconfig,
      lookup,
      findPackage,
      findAlias,
    });
    // Files come folder by folder, so old answers are seldom asked for again.
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!request.glob) known.set(key, resolution);
    return resolution;
  }
  return { resolve };
}
