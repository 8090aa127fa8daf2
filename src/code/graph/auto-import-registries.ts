import { firstOf } from '../../base/collections.ts';
import { folderOf, nameOf } from '../../base/paths.ts';
import { nuxtRegistries } from '../../plugins/auto-imports/nuxt.ts';
import type { Provided, Registry, Site } from '../../plugins/auto-imports/registry.ts';
import { providedByDeclarations, providedByPlugin } from '../../plugins/auto-imports/unplugin.ts';
import { repositoryPath } from '../../plugins/constants/value.ts';
import { declaredDependency } from '../../plugins/ecosystems/npm/packages.ts';
import type { Project } from '../../project/project.ts';
import { fileOf, readScripts } from '../conventions.ts';
import { loadPackages } from '../packages.ts';
import { storedEvaluation } from '../settings/stored.ts';
import { loadSources } from '../sources.ts';
import { type AutoImportConfigs, PLUGINS } from './auto-import-configs.ts';
import type { AutoImportOptions } from './auto-import-options.ts';
import { loadResolver } from './resolver.ts';
import { loadTree } from './tree.ts';

export async function loadRegistries(
  project: Project,
  configs: AutoImportConfigs,
): Promise<Registry[]> {
  const { declarations } = configs;
  const [site, { nuxt, plugins }, globalsOf, packages] = await Promise.all([
    loadSite(project),
    loadOptions(project, configs),
    readScripts(project, declarations, 'declaredGlobals'),
    loadPackages(project),
  ]);
  const packageAround = (path: string): string => packages.around(folderOf(path))[0]?.folder ?? '';
  const throughout = (config: string, provided: Provided[]): Registry[] =>
    provided.length === 0 ? [] : [{ files: site.tree.filesIn(packageAround(config)), provided }];
  return [
    ...nuxtRegistries(nuxt, site),
    ...Object.entries(plugins).flatMap(([config, calls]) => {
      // Paths start at the bundler's root, which is by default where it is started.
      const roots = new Set([
        packageAround(config),
        ...(isMainConfig(config) ? [folderOf(config)] : []),
      ]);
      return throughout(
        config,
        [...roots].flatMap((root) =>
          calls.flatMap((call) => providedByPlugin(call, config, root, site)),
        ),
      );
    }),
    ...declarations.flatMap((path) =>
      throughout(path, providedByDeclarations(path, globalsOf(path) ?? [], site)),
    ),
  ];
}

function isMainConfig(path: string): boolean {
  return nameOf(path).includes('.config.');
}

async function loadOptions(
  project: Project,
  { nuxt, bundlers }: AutoImportConfigs,
): Promise<AutoImportOptions> {
  const { factsOf } = await loadSources(project);
  const importsPlugin = (path: string): boolean =>
    (factsOf(path)?.imports ?? []).some(({ specifier }) =>
      PLUGINS.some((name) => specifier.startsWith(name)),
    );
  // A main config may pass the options to a file that imports the plugin.
  const callers = bundlers.filter((path) => isMainConfig(path) || importsPlugin(path));
  return storedEvaluation(project, 'auto-import-options', [nuxt, callers], async () =>
    (await import('./auto-import-options.ts')).readAutoImportOptions(project, nuxt, callers),
  );
}

async function loadSite(project: Project): Promise<Site> {
  const [tree, packages, { factsOf }, resolver] = await Promise.all([
    loadTree(project),
    loadPackages(project),
    loadSources(project),
    loadResolver(project),
  ]);
  const resolve: Site['resolve'] = (from, specifier) => {
    const path = repositoryPath(specifier);
    return path === undefined
      ? fileOf(resolver.resolve(from, { specifier }))
      : resolve('_.js', `./${path}`);
  };
  return {
    tree,
    resolve,
    exportsOf(start) {
      const names = new Set<string>();
      const files = new Set([start]);
      for (const path of files) {
        for (const { name, from } of factsOf(path)?.exports ?? []) {
          if (name === '*') files.add((from && resolve(path, from.specifier)) ?? path);
          else if (name !== 'default' || path === start) names.add(name);
        }
      }
      return [...names];
    },
    dependency: (folder, name) =>
      firstOf(packages.around(folder), (item) => declaredDependency(item, name)),
    packageFolder: (name) => packages.all.find((item) => item.name === name)?.folder,
  };
}
