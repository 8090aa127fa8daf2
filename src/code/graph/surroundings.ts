import type { Warning } from '../../base/findings.ts';
import { digest } from '../../base/hash.ts';
import { childOf, nameOf } from '../../base/paths.ts';
import type { Packages } from '../../plugins/ecosystems/npm/packages.ts';
import { FRAMEWORKS } from '../../plugins/frameworks/all.ts';
import { LANGUAGES } from '../../plugins/languages/all.ts';
import { tsconfigsFrom } from '../../plugins/languages/javascript/resolve/tsconfig.ts';
import { readTsconfigFiles } from '../../plugins/languages/javascript/resolve/tsconfig-files.ts';
import type { Surroundings, Tree } from '../../plugins/languages/resolver.ts';
import { readSmallTexts } from '../../project/cache/texts.ts';
import { isMereContent, perLayout } from '../../project/project.ts';
import { readManifests } from '../manifests.ts';
import { loadPackages } from '../packages.ts';
import { loadTree } from './tree.ts';

export interface ReadSurroundings {
  surroundings: Surroundings;
  /** The files, beside package manifests, whose content decides. */
  inputs: string[];
  warnings: Warning[];
}

const MANIFEST_NAMES = new Set(LANGUAGES.flatMap(({ manifests = [] }) => manifests));

/** What a resolver sees, less the settings that live in code. Those are read with its help. */
export const loadSurroundings = perLayout(async (project): Promise<ReadSurroundings> => {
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
    moduleRules: [],
  };
  return {
    surroundings,
    inputs: [...surroundings.tsconfigs.inputs, ...surroundings.manifests.keys()],
    warnings: [...warnings, ...configs.warnings],
  };
});

/** Names the surroundings: every path, and the content of the manifests and links. */
export const loadSurroundingsKey = perLayout(
  async (project): Promise<{ key: string; paths: string[] }> => {
    const { snapshot, config } = project;
    const [read, packages] = await Promise.all([loadSurroundings(project), loadPackages(project)]);
    const contentCounts = new Set([...packages.inputs, ...read.inputs]);
    const contents: unknown[] = [];
    for (const entry of snapshot.entries.values()) {
      if (
        entry.kind !== 'file' ||
        contentCounts.has(entry.path) ||
        entry.path.endsWith('.gitattributes')
      )
        contents.push(entry);
    }
    const paths = [...snapshot.entries.keys()];
    const settings = [config.aliases, config.exclude, packages.warnings, read.warnings];
    return { key: digest(JSON.stringify([settings, contents]), paths.join('\0')), paths };
  },
);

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
