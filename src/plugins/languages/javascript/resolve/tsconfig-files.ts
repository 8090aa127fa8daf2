import { compareText, firstOf, recordOf, stringsIn, textOf } from '../../../../base/collections.ts';
import type { Warning } from '../../../../base/findings.ts';
import { childOf, folderOf, joinPath, nameOf } from '../../../../base/paths.ts';
import type { Manifest, Package } from '../../../ecosystems/npm/packages.ts';
import { isInstalled } from '../../../file-roles.ts';
import type { Surroundings, Tree } from '../../resolver.ts';
import { offeredByPackage } from './entry-points.ts';
import { packageFinder, splitSpecifier } from './workspace.ts';

/** Reads JSON with comments. A file that cannot be read is left out. */
export type ReadManifests = (paths: string[]) => Promise<Map<string, Manifest>>;

/** One config as it is written, with the paths of those that it names. */
export interface TsconfigFile {
  manifest: Manifest;
  bases: string[];
  references: string[];
}

export interface TsconfigFiles {
  /** The paths of those that tools find by their names, in order. */
  named: string[];
  /** These, and all that they extend or reference. */
  byPath: Map<string, TsconfigFile>;
  warnings: Warning[];
}

const CONFIG_NAME = /^[jt]sconfig([.-].*)?\.json$/;

export async function readTsconfigFiles(
  paths: Iterable<string>,
  { tree, packages }: Pick<Surroundings, 'tree' | 'packages'>,
  read: ReadManifests,
): Promise<TsconfigFiles> {
  const named = [...paths]
    .filter((path) => isNamedAsConfig(path) && tree.find(path))
    .sort(compareText);
  const findPackage = packageFinder(packages);
  const byPath = new Map<string, TsconfigFile>();
  const missingBases = new Map<string, string>();

  function describe(path: string, manifest: Manifest): TsconfigFile {
    const folder = folderOf(path);
    const bases = stringsIn(manifest.extends).flatMap((specifier) => {
      const base = specifier.startsWith('.')
        ? configAt(joinPath(folder, specifier), tree)
        : configInPackage(specifier, findPackage(splitSpecifier(specifier).name, folder), tree);
      if (!base && !missingBases.has(specifier)) missingBases.set(specifier, path);
      return base ?? [];
    });
    const listed = Array.isArray(manifest.references) ? manifest.references.map(recordOf) : [];
    const references = listed.flatMap(
      (item) => configAt(joinPath(folder, textOf(item.path) ?? ''), tree) ?? [],
    );
    return { manifest, bases, references };
  }

  let wanted = named;
  while (wanted.length > 0) {
    const manifests = await read(wanted.flatMap((path) => tree.find(path) ?? []));
    const next = new Set<string>();
    for (const path of wanted) {
      const file = describe(path, manifests.get(tree.find(path) ?? '') ?? {});
      byPath.set(path, file);
      for (const other of [...file.references, ...file.bases]) next.add(other);
    }
    wanted = [...next].filter((path) => !byPath.has(path));
  }
  const warnings = [...missingBases].map(
    ([specifier, path]): Warning => ({
      path,
      message: `extends "${specifier}", which is not in the repository, so its settings are unknown`,
      routine: true,
    }),
  );
  return { named, byPath, warnings };
}

function isNamedAsConfig(path: string): boolean {
  return path.endsWith('.json') && CONFIG_NAME.test(nameOf(path)) && !isInstalled(path);
}

function configAt(path: string, tree: Tree): string | undefined {
  return tree.find(path) ?? tree.find(`${path}.json`) ?? tree.find(childOf(path, 'tsconfig.json'));
}

function configInPackage(
  specifier: string,
  target: Package | undefined,
  tree: Tree,
): string | undefined {
  if (!target) return undefined;
  const { subpath } = splitSpecifier(specifier);
  const { runtime } = offeredByPackage(target.manifest, subpath, ['require', 'node']);
  return firstOf([...runtime, textOf(target.manifest.tsconfig) ?? subpath], (offered) => {
    const path = joinPath(target.folder, offered);
    if (path.endsWith('.json')) return tree.find(path);
    return tree.find(`${path}.json`) ?? tree.find(childOf(path, 'tsconfig.json'));
  });
}
