import { memoize } from '../../base/collections.ts';
import type { Warning } from '../../base/findings.ts';
import { childOf, nameOf } from '../../base/paths.ts';
import type { Packages } from '../../plugins/ecosystems/npm/packages.ts';
import { FRAMEWORKS } from '../../plugins/frameworks/all.ts';
import { LANGUAGES, languageOf } from '../../plugins/languages/all.ts';
import type { Tsconfigs } from '../../plugins/languages/javascript/resolve/tsconfig.ts';
import { tsconfigsFrom } from '../../plugins/languages/javascript/resolve/tsconfig.ts';
import { readTsconfigFiles } from '../../plugins/languages/javascript/resolve/tsconfig-files.ts';
import type { Language } from '../../plugins/languages/language.ts';
import { EXTERNAL } from '../../plugins/languages/resolution.ts';
import type {
  LanguageResolver,
  MakeResolver,
  Surroundings,
  Tree,
} from '../../plugins/languages/resolver.ts';
import { readSmallTexts } from '../../project/cache/texts.ts';
import { isMereContent, perLayout } from '../../project/project.ts';
import { readManifests } from '../manifests.ts';
import { loadPackages } from '../packages.ts';
import { loadTree } from './tree.ts';

export interface Resolver extends Required<LanguageResolver> {
  tsconfigs: Tsconfigs;
  /** The files, beside package manifests, whose content decides. */
  inputs: string[];
  warnings: Warning[];
}

const MANIFEST_NAMES = new Set(LANGUAGES.flatMap(({ manifests = [] }) => manifests));

/**
 * Hands each import to the resolver of its language. Those see the snapshot alone, so installing
 * changes nothing.
 */
export const loadResolver = perLayout(async (project): Promise<Resolver> => {
  const { snapshot, cache, config } = project;
  const [packages, tree] = await Promise.all([loadPackages(project), loadTree(project)]);
  const warnings: Warning[] = [];
  const configs = await readTsconfigFiles(snapshot.entries.keys(), { tree, packages }, (paths) => {
    const entries = paths
      .filter((path) => !isMereContent(path))
      .flatMap((path) => snapshot.entries.get(path) ?? []);
    return readManifests(project, entries, warnings);
  });
  const manifestEntries = [...snapshot.entries.values()].filter(
    ({ path, kind }) => kind === 'file' && MANIFEST_NAMES.has(nameOf(path)),
  );
  const surroundings: Surroundings = {
    tree,
    packages,
    manifests: await readSmallTexts(snapshot, manifestEntries, cache),
    tsconfigs: tsconfigsFrom(configs, tree),
    aliases: config.aliases,
    frameworkAliases: await loadFrameworkAliases(packages, tree),
  };

  const makers = new Map<Language | undefined, MakeResolver | undefined>();
  for (const language of LANGUAGES) makers.set(language, await language.loadResolver?.());
  const resolverFor = memoize((language: Language | undefined) =>
    makers.get(language)?.(surroundings),
  );
  return {
    tsconfigs: surroundings.tsconfigs,
    inputs: [...surroundings.tsconfigs.inputs, ...surroundings.manifests.keys()],
    warnings: [...warnings, ...configs.warnings],
    resolve: (from, request) => resolverFor(languageOf(from))?.resolve(from, request) ?? EXTERNAL,
    ownPackage: (path) => resolverFor(languageOf(path))?.ownPackage?.(path) ?? [],
  };
});

async function loadFrameworkAliases(
  packages: Packages,
  tree: Tree,
): Promise<Surroundings['frameworkAliases']> {
  const byFolder = new Map<string, Record<string, string>>();
  for (const { folder } of packages.all) {
    const hasConfig = (name: string): boolean =>
      ['js', 'ts', 'mjs'].some((ending) => tree.find(childOf(folder, `${name}.config.${ending}`)));
    for (const { configName, load } of FRAMEWORKS) {
      const aliases =
        configName && hasConfig(configName) && (await load?.())?.aliases?.(folder, tree);
      if (aliases) byFolder.set(folder, { ...byFolder.get(folder), ...aliases });
    }
  }
  return byFolder;
}
