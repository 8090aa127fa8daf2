import { append, groupBy } from '../../base/collections.ts';
import { digest } from '../../base/hash.ts';
import type { Provided } from '../../plugins/auto-imports/registry.ts';
import type { FreeName } from '../../plugins/languages/conventions.ts';
import { isDeclarationFile } from '../../plugins/languages/javascript/definition.ts';
import type { Project } from '../../project/project.ts';
import { readScripts } from '../conventions.ts';
import { loadAutoImportConfigs } from './auto-import-configs.ts';
import type { Edge } from './edges.ts';
import type { Linker } from './linker.ts';

const keyOf = ({ space, name }: Provided | FreeName): string => `${space} ${name}`;

/** Links each use of a free name to the export that Nuxt or a bundler's plugin imports for it. */
export async function loadAutoImports(project: Project): Promise<Linker | undefined> {
  const configs = await loadAutoImportConfigs(project);
  if (Object.values(configs).every((paths) => paths.length === 0)) return undefined;
  const { loadRegistries } = await import('./auto-import-registries.ts');
  const registries = (await loadRegistries(project, configs)).filter(
    ({ provided }) => provided.length > 0,
  );
  const inScope = new Map<string, Map<string, Provided[]>[]>();
  for (const { files, provided } of registries) {
    const byName = groupBy(provided, keyOf);
    for (const file of files) append(inScope, file, byName);
  }
  const freeNamesOf = await readScripts(project, inScope.keys(), 'freeNames');
  return {
    key: digest(JSON.stringify(registries)),
    edgesOf(from) {
      const edges = new Map<string, Edge>();
      for (const use of freeNamesOf(from) ?? []) {
        const targets = inScope.get(from)?.flatMap((byName) => byName.get(keyOf(use)) ?? []);
        for (const { file: to, exported } of targets ?? []) {
          if (to === from) continue;
          // Where the tool puts its import, and so the order of loading, is not known. As
          // `deferred`, the edge carries a change and makes neither a cycle nor a load crash.
          const kind = use.asType || isDeclarationFile(to) ? 'type' : 'deferred';
          const { line, name: specifier } = use;
          const edge: Edge = { from, to, kind, line, specifier, names: [exported] };
          edges.set(JSON.stringify(edge), edge);
        }
      }
      return [...edges.values()];
    },
  };
}
