import { firstOf } from '../../base/collections.ts';
import { folderOf, nameOf } from '../../base/paths.ts';
import { nuxtRegistries } from '../../plugins/auto-imports/nuxt.ts';
import type { Provided, Registry, Site } from '../../plugins/auto-imports/registry.ts';
import { providedByDeclarations, providedByPlugins } from '../../plugins/auto-imports/unplugin.ts';
import { declaredDependency } from '../../plugins/ecosystems/npm/packages.ts';
import type { Project } from '../../project/project.ts';
import { fileOf, loadLiteralSettings } from '../conventions.ts';
import { loadPackages } from '../packages.ts';
import { loadSources } from '../sources.ts';
import type { AutoImportConfigs } from './auto-import-configs.ts';
import { loadResolver } from './resolver.ts';
import { loadTree } from './tree.ts';

export async function loadRegistries(
  project: Project,
  { nuxt, bundlers, declarations }: AutoImportConfigs,
): Promise<Registry[]> {
  const [site, packages] = await Promise.all([
    loadSite(project, [...nuxt, ...bundlers, ...declarations]),
    loadPackages(project),
  ]);
  const packageAround = (path: string): string => packages.around(folderOf(path))[0]?.folder ?? '';
  const throughout = (config: string, provided: Provided[]): Registry[] =>
    provided.length === 0 ? [] : [{ files: site.tree.filesIn(packageAround(config)), provided }];
  return [
    ...nuxtRegistries(nuxt, site),
    ...bundlers.flatMap((config) => {
      // Paths start at the bundler's root, which is by default where it is started.
      const isMain = nameOf(config).includes('.config.');
      const roots = new Set([packageAround(config), ...(isMain ? [folderOf(config)] : [])]);
      return throughout(
        config,
        [...roots].flatMap((root) => providedByPlugins(config, root, site)),
      );
    }),
    ...declarations.flatMap((path) => throughout(path, providedByDeclarations(path, site))),
  ];
}

async function loadSite(project: Project, configs: string[]): Promise<Site> {
  const [tree, packages, { factsOf }, resolver, settingsOf] = await Promise.all([
    loadTree(project),
    loadPackages(project),
    loadSources(project),
    loadResolver(project),
    loadLiteralSettings(project, configs),
  ]);
  const resolve: Site['resolve'] = (from, specifier) =>
    fileOf(resolver.resolve(from, { specifier }));
  return {
    tree,
    settingsOf,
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
