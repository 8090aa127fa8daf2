import { memoize, stringsIn } from '../../../../base/collections.ts';
import { folderOf, nameOf } from '../../../../base/paths.ts';
import { anyOf } from '../../../../base/text.ts';
import { BUNDLERS } from '../../../bundlers/all.ts';
import { RUNNERS } from '../../../runners/all.ts';
import { EXTERNAL } from '../../resolution.ts';
import type { ImportRequest, LanguageResolver, Surroundings } from '../../resolver.ts';
import { aliasFinder } from './aliases.ts';
import { configuredResolver } from './configured.ts';
import type { Lookup } from './locate.ts';
import { resolveRequest } from './specifiers.ts';
import { type Answer, resolutionFor, variantFinder } from './variants.ts';
import { isDeclaredPackage, packageFinder } from './workspace.ts';

const TOOL_CONFIG = anyOf([...BUNDLERS, ...RUNNERS].flatMap(({ config }) => config ?? []));
const MOST_REMEMBERED = 5000;

/**
 * Sets up how one file looks for its imports, and remembers the answers. `specifiers.ts` does the
 * looking.
 */
export function scriptResolver(surroundings: Surroundings): LanguageResolver {
  const { tree, packages, tsconfigs } = surroundings;
  const findPackage = packageFinder(packages);
  const findAlias = aliasFinder(surroundings);
  const resolveConfigured = configuredResolver(surroundings);
  const withVariants = variantFinder(surroundings);
  const isToolConfig = memoize((path: string) => TOOL_CONFIG.test(nameOf(path)));
  const known = new Map<string, Answer>();

  function resolve(from: string, request: ImportRequest): Answer {
    const folder = folderOf(from);
    const tsconfig = tsconfigs.governing(from);
    const style = /\.[cm]?jsx?$/.test(from) ? 'js' : 'ts';
    const isCommonJs = request.via === 'require' || from.endsWith('.cjs') || from.endsWith('.cts');
    const loader = isCommonJs ? 'require' : 'import';
    // A tool loads its config before the aliases in it apply.
    const isConfig = isToolConfig(from);
    const key = `${folder}\0${tsconfig?.path}\0${style}${loader}${isConfig}${request.via}\0${request.specifier}`;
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
    const origin = { folder, tsconfig, lookup, findPackage, findAlias };
    const resolution = isConfig
      ? resolveRequest(request, origin)
      : withVariants(resolveConfigured(request, origin), request, folder);
    // Files come folder by folder, so old answers are seldom asked for again.
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!request.glob) known.set(key, resolution);
    return resolution;
  }
  return {
    resolve(from, request) {
      const resolution = resolutionFor(resolve(from, request), request);
      // A shim that an alias puts in the place of a package means the package itself.
      const isSelf = resolution.outcome === 'found' && resolution.file === from;
      return isSelf && isDeclaredPackage(request.specifier, folderOf(from), packages)
        ? EXTERNAL
        : resolution;
    },
  };
}
