import { firstOf } from '../../../../base/collections.ts';
import { childOf, folderOf, joinPath } from '../../../../base/paths.ts';
import type { Package, Packages } from '../../../ecosystems/npm/packages.ts';
import type { Located } from '../../resolution.ts';
import type { Tree } from '../../resolver.ts';
import { isDeclarationFile } from '../definition.ts';
import { SOURCE_FOLDERS, sourceOfBuilt } from './built-output.ts';
import { type Offers, offeredByPackage } from './entry-points.ts';
import { type Probing, probeFile, probeFileOrIndex, probeIndex } from './probe.ts';
import type { Tsconfigs } from './tsconfig.ts';

export interface Lookup extends Probing {
  tree: Tree;
  packages: Packages;
  tsconfigs: Tsconfigs;
  conditions: readonly string[];
}

const TYPESCRIPT = /\.[cm]?tsx?$/;
const MAY_BE_BUILT = /(^|\/)\.?(dist|build|out|output|lib|es|esm|cjs|types)[^/]*\//;

/**
 * Finds what a path from the repository's root means: a file, a folder, or the source of built
 * output.
 */
export function locatePath(path: string, lookup: Lookup, folderOnly = false): Located | undefined {
  const find = (probing: Probing): string | undefined =>
    (folderOnly ? undefined : probeFile(path, probing)) ??
    probeMain(path, lookup, probing) ??
    probeIndex(path, probing);
  const existing = find(lookup);
  const source =
    existing === undefined || MAY_BE_BUILT.test(existing)
      ? sourceOf(existing ?? path, lookup)
      : undefined;
  if (source) return classify(source);
  const typed = lookup.style === 'js' && existing ? find({ ...lookup, style: 'ts' }) : existing;
  const declaration = typed && TYPESCRIPT.test(typed) ? typed : find({ ...lookup, style: 'dts' });
  if (existing)
    return {
      ...classify(existing),
      ...(declaration && declaration !== existing && { declaration }),
    };
  const folderPackage = lookup.packages.at(path);
  const entry =
    folderPackage && locateOffered(folderPackage, '', mainOffers(folderPackage), lookup);
  return entry ?? (declaration ? { declaration } : undefined);
}

export function locateInPackage(
  target: Package,
  subpath: string,
  lookup: Lookup,
): Located | undefined {
  return locateOffered(
    target,
    subpath,
    offeredByPackage(target.manifest, subpath, lookup.conditions),
    lookup,
  );
}

/**
 * A file that the manifest names and the repository holds beats a guess at the source of one that
 * it does not.
 */
export function locateOffered(
  target: Package,
  subpath: string,
  offers: Offers,
  lookup: Lookup,
): Located | undefined {
  const paths = (offered: string[]): string[] =>
    offered.filter((path) => path.startsWith('.')).map((path) => joinPath(target.folder, path));
  const runtime = paths(offers.runtime);
  const other = paths(offers.other);
  const types = paths(offers.types);
  const written = (path: string): string | undefined => {
    const found =
      path === target.folder ? probeIndex(path, lookup) : probeFileOrIndex(path, lookup);
    return found && !isDeclarationFile(found) && !sourceOf(found, lookup) ? found : undefined;
  };
  const [main] = runtime;
  const file =
    (main === undefined ? undefined : written(main)) ??
    firstOf(other.filter(looksLikeSource), written) ??
    firstOf(types, written) ??
    firstOf([...runtime, ...other, ...types], (path) => sourceOf(path, lookup)) ??
    firstOf([...runtime, ...other], written) ??
    firstOf(runtime.length + other.length > 0 ? SOURCE_FOLDERS : [], (name) =>
      probeFileOrIndex(joinPath(childOf(target.folder, name), subpath), lookup),
    );
  if (file && TYPESCRIPT.test(file)) return classify(file);
  const declared = firstOf([...types, ...runtime], (path) =>
    probeFileOrIndex(path, { ...lookup, style: 'dts' }),
  );
  const declaration = declared && !sourceOf(declared, lookup) ? declared : undefined;
  return file || declaration ? { file, declaration } : undefined;
}

function looksLikeSource(path: string): boolean {
  return /(^|\/)src\/|\.[cm]?tsx?$/.test(path);
}

function mainOffers({ manifest }: Package): Offers {
  // A path into a folder does not go through `exports`.
  return offeredByPackage({ ...manifest, exports: undefined }, '', []);
}

function probeMain(folder: string, { packages }: Lookup, probing: Probing): string | undefined {
  const target = packages.at(folder);
  if (!target) return undefined;
  const { runtime, types } = mainOffers(target);
  const named = (probing.style === 'dts' ? [...types, ...runtime] : runtime).map((path) =>
    joinPath(folder, path),
  );
  return firstOf(
    named.filter((path) => path !== folder),
    (path) => probeFileOrIndex(path, probing),
  );
}

function sourceOf(path: string, lookup: Lookup): string | undefined {
  const around = lookup.packages.around(folderOf(path));
  // Built output may have a package.json of its own.
  const owner = around.find((item) => item.name !== undefined) ?? around[0];
  return sourceOfBuilt(path, owner, lookup.tree, lookup.tsconfigs, { ...lookup, style: 'ts' });
}

function classify(path: string): Located {
  return isDeclarationFile(path) ? { declaration: path } : { file: path };
}
