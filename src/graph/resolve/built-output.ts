import { childOf, folderOf, isInside, joinPath, pathWithin } from '../../base/paths.ts';
import { type Probing, probeFileOrIndex } from './probe.ts';
import type { Tree } from './tree.ts';
import type { Tsconfigs } from './tsconfig.ts';

const OUTPUT_FOLDER =
  /^\.?(dist|build|out|output|lib|es|esm|cjs|types|typings|umd|module|commonjs|main|es\d+)([-_.]\w+)?$/;
const BUILT_ENDING =
  /(\.(esm?|cjs|umd|min|modern|module|common|prod|production|development|esm-\w+))*(\.d)?\.[cm]?[jt]sx?$/;
export const SOURCE_FOLDERS = ['src', 'source', 'lib'];

/** The source from which a build would make `path`, by the package's compiler settings or else by convention. */
export function sourceOfBuilt(
  path: string,
  packageFolder: string,
  tree: Tree,
  tsconfigs: Tsconfigs,
  probing: Probing,
): string | undefined {
  const probe = (folder: string, rest: string): string | undefined => {
    const candidate = joinPath(folder, rest);
    const found =
      probeFileOrIndex(candidate.replace(/(\.d)?\.[cm]?[jt]sx?$/, ''), probing) ??
      probeFileOrIndex(candidate.replace(BUILT_ENDING, ''), probing);
    return found === path ? undefined : found;
  };
  const probeRoots = (roots: string[], rest: string): string | undefined =>
    roots.reduce<string | undefined>((found, root) => found ?? probe(root, rest), undefined);

  for (const { path: configPath, outDirs, rootDir } of tsconfigs.declaredIn(packageFolder)) {
    const folder = folderOf(configPath);
    const roots = rootDir === undefined ? [...SOURCE_FOLDERS.map((name) => childOf(folder, name)), folder] : [rootDir];
    for (const outDir of outDirs) {
      if (outDir === folder || !(path === outDir || isInside(outDir, path))) continue;
      const found = probeRoots(
        roots.filter((root) => root !== outDir),
        path.slice(outDir.length),
      );
      if (found) return found;
    }
  }

  if (!isInside(packageFolder, path)) return undefined;
  const parts = pathWithin(packageFolder, path).split('/');
  const [top = ''] = parts;
  // A folder that the repository holds is source, whatever its name. Only `dist` is never written by hand.
  if (top !== 'dist' && tree.hasFolder(childOf(packageFolder, top))) return undefined;
  const roots = [...SOURCE_FOLDERS.map((name) => childOf(packageFolder, name)), packageFolder];
  for (let depth = 0; OUTPUT_FOLDER.test(parts[depth] ?? ''); depth++) {
    const found = probeRoots(roots, parts.slice(depth + 1).join('/'));
    if (found) return found;
  }
  return undefined;
}
