import { textOf } from '../../../../base/collections.ts';
import {
  childOf,
  folderOf,
  isInside,
  joinPath,
  nameOf,
  pathWithin,
} from '../../../../base/paths.ts';
import type { Package } from '../../../ecosystems/npm/packages.ts';
import type { Tree } from '../../resolver.ts';
import { offeredByPackage } from './entry-points.ts';
import { type Probing, probeFileOrIndex } from './probe.ts';
import type { Tsconfigs } from './tsconfig.ts';

const OUTPUT_NAMES = ['dist', 'build', 'out', 'output', 'lib', 'main', 'types', 'typings'];
const FORMAT_NAMES = ['es', 'es[0-9]+', 'esm', 'cjs', 'umd', 'module', 'commonjs'];
/** A build for several platforms has a folder for each within its output. */
const PLATFORM_FOLDER =
  /^(node|browser|web|native|deno|edge|worker|server|client|dev|prod|legacy|modern)$/;
/** As in `dist`, `.output` and `lib-esm`. */
const OUTPUT_FOLDER = new RegExp(
  String.raw`^\.?(${[...OUTPUT_NAMES, ...FORMAT_NAMES].join('|')})([-_.]\w+)?$`,
);
const FORMAT_MARKS = ['esm?', String.raw`esm-\w+`, 'cjs', 'umd', 'modern', 'module', 'common'];
const MODE_MARKS = ['min', 'prod', 'production', 'development'];
/** As in `.js`, `.d.ts` and `.cjs.prod.js`. */
const BUILT_ENDING = new RegExp(
  String.raw`(\.(${[...FORMAT_MARKS, ...MODE_MARKS].join('|')}))*(\.d)?\.[cm]?[jt]sx?$`,
);
export const SOURCE_FOLDERS = ['src', 'source', 'lib'];

/**
 * The source from which a build would make `path`, by the package's compiler settings or else by
 * convention.
 */
export function sourceOfBuilt(
  path: string,
  owner: Package | undefined,
  tree: Tree,
  tsconfigs: Tsconfigs,
  probing: Probing,
): string | undefined {
  const packageFolder = owner?.folder ?? '';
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
    const roots =
      rootDir === undefined
        ? [...SOURCE_FOLDERS.map((name) => childOf(folder, name)), folder]
        : [rootDir];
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
  const isOnlyOutput = ['dist', 'build'].includes(top);
  // A folder that the repository holds is source, whatever its name. Only `dist` is never written
  // by hand.
  if (top !== 'dist' && tree.hasFolder(childOf(packageFolder, top))) return undefined;
  // `types` or `main.js` alone is a file at the top of the package, not a folder of output.
  if (parts.length === 1 && !['dist', 'build', 'lib'].includes(top)) return undefined;
  const sourceRoots = SOURCE_FOLDERS.map((name) => childOf(packageFolder, name));
  const roots = isOnlyOutput ? [...sourceRoots, packageFolder] : sourceRoots;
  const sourceOfBundle = (): string | undefined => {
    const declared = textOf(owner?.manifest.source);
    return (declared && probe(packageFolder, declared)) || probeRoots(sourceRoots, 'index');
  };
  const isOfOutput = (depth: number): boolean =>
    OUTPUT_FOLDER.test(parts[depth] ?? '') ||
    (depth > 0 && PLATFORM_FOLDER.test(parts[depth] ?? ''));
  for (let depth = 0; isOfOutput(depth); depth++) {
    const rest = parts.slice(depth + 1).join('/');
    // Bundlers name their one output after the package.
    const isBundle = !rest.includes('/') && rest.split('.')[0] === nameOf(owner?.name ?? '');
    const whole = isBundle && /\.[cm]?[jt]s$/.test(rest) ? sourceOfBundle() : undefined;
    // Where the bundle is the main file, a source file of that name is mostly one part of it.
    const found =
      whole && owner && mainBundleOf(owner) ? whole : (probeRoots(roots, rest) ?? whole);
    if (found) return found;
  }
  return undefined;
}

/** The path of a package's main file, if that is named after the package. */
export function mainBundleOf({ folder, name, manifest }: Package): string | undefined {
  const [main] = offeredByPackage(manifest, '', ['import', 'require']).runtime;
  if (!name || !main || nameOf(main).split('.')[0] !== nameOf(name)) return undefined;
  return joinPath(folder, main);
}
