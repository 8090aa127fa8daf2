import { stringsIn } from '../base/collections.ts';
import { childOf, nameOf } from '../base/paths.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadPackages } from '../code/packages.ts';
import {
  mainBundleOf,
  SOURCE_FOLDERS,
} from '../plugins/languages/javascript/resolve/built-output.ts';
import type { Project } from '../project/project.ts';

/**
 * A bundle `dist/kiln.js` may be built from `src/index` or from `src/kiln`. Where both exist, only
 * the bundler knows which is loaded first.
 */
export async function guessedEntries(project: Project): Promise<Set<string>> {
  const [packages, resolver] = await Promise.all([loadPackages(project), loadResolver(project)]);
  return new Set(
    packages.all.flatMap((item) => {
      const bundle = mainBundleOf(item);
      if (!bundle) return [];
      const resolve = (path: string): string[] => {
        const from = childOf(item.folder, 'package.json.js');
        const found = resolver.resolve(from, { specifier: `./${path}` });
        return found.outcome === 'found' && found.file ? [found.file] : [];
      };
      const rivals = new Set(
        SOURCE_FOLDERS.flatMap((root) =>
          ['index', nameOf(item.name ?? '')].flatMap((stem) => resolve(`${root}/${stem}`)),
        ),
      );
      // The main file may be a source file itself.
      if (rivals.size < 2 || rivals.has(bundle)) return [];
      const declared = stringsIn([item.manifest.source]).flatMap(resolve);
      return [...rivals].filter((path) => !declared.includes(path));
    }),
  );
}
