import { isBuiltin } from 'node:module';
import { firstOf } from '../../../../base/collections.ts';
import { childOf, isInside, joinPath, pathWithin } from '../../../../base/paths.ts';
import { anyOf } from '../../../../base/text.ts';
import { declaredDependency } from '../../../ecosystems/npm/packages.ts';
import { isInstalled } from '../../../file-roles.ts';
import { FRAMEWORKS } from '../../../frameworks/all.ts';
import type { Resolution } from '../../resolution.ts';
import { EXTERNAL, unresolved } from '../../resolution.ts';
import type { ImportRequest } from '../../resolver.ts';
import { withoutBundlerSyntax } from '../bundler-syntax.ts';
import type { AliasMatch, FindAlias } from './aliases.ts';
import { offeredByImports } from './entry-points.ts';
import { expandGlob } from './glob-imports.ts';
import type { Lookup } from './locate.ts';
import { locateInPackage, locateOffered, locatePath } from './locate.ts';
import { probeFileOrIndex } from './probe.ts';
import type { Tsconfig } from './tsconfig.ts';
import type { FindPackage } from './workspace.ts';
import { isDeclaredPackage, splitSpecifier } from './workspace.ts';

/** The importing file, with all that is needed to look around from it. */
export interface Origin {
  folder: string;
  tsconfig: Tsconfig | undefined;
  lookup: Lookup;
  findPackage: FindPackage;
  findAlias: FindAlias;
}

export const RELATIVE = /^\.\.?(\/|$)/;
/** It ends in `/`, `.` or `..`. */
const NAMES_A_FOLDER = /(^|\/)\.{0,2}$/;
const PLAIN_PATH = /^[\w.-][^:]*$/;
const PACKAGE_NAME = /^(@[\w-][\w.-]*\/)?[\w-][\w.-]*(\/|$)/;
/** URLs, `node:`, and the marks that bundlers give to modules of their own. */
const NOT_A_FILE = /^([\w+.-]+:|\/\/|\/@|\0)/;
const VIRTUAL = anyOf([
  NOT_A_FILE,
  ...FRAMEWORKS.flatMap(({ virtualModules = [] }) => virtualModules),
]);
const PLATFORMS = FRAMEWORKS.flatMap(({ platformSuffixes = [] }) => platformSuffixes);

export function resolveRequest(
  { specifier: written, via, glob }: ImportRequest,
  origin: Origin,
): Resolution {
  if (glob) {
    return {
      outcome: 'several',
      files: expandGlob(glob, origin.lookup.tree, (prefix) => globFolder(prefix, origin)),
    };
  }
  const attempt = (specifier: string): Resolution => {
    if (RELATIVE.test(specifier)) return resolveRelative(specifier, origin);
    if (via === 'path' && PLAIN_PATH.test(specifier))
      return resolveRelative(`./${specifier}`, origin);
    return resolveBare(specifier, origin);
  };
  const plain = withoutBundlerSyntax(written);
  const resolution = attempt(plain);
  if (resolution.outcome !== 'unresolved') return resolution;
  if (VIRTUAL.test(written)) return EXTERNAL;
  // What looked like a bundler's syntax may be a part of the file's name.
  return plain === written ? resolution : attempt(written);
}

function globFolder(
  prefix: string,
  { folder, tsconfig, lookup, findAlias }: Origin,
): string | undefined {
  if (RELATIVE.test(prefix)) return joinPath(folder, prefix);
  if (prefix.startsWith('/'))
    return joinPath(lookup.packages.around(folder)[0]?.folder ?? '', prefix);
  return findAlias(prefix, folder, tsconfig)?.paths[0];
}

/** `paths` are the places where a specifier may lead, best first. */
export function resolveAmong(
  paths: string[],
  { lookup }: Origin,
  folderOnly = false,
): Resolution | undefined {
  const located = firstOf(paths, (path) => locatePath(path, lookup, folderOnly));
  if (located) return { outcome: 'found', ...located };
  if (paths.some((path) => isInstalled(`${path}/`) || lookup.tree.isInSubmodule(path)))
    return EXTERNAL;
  const [path] = paths;
  if (path === undefined) return undefined;
  const variants = PLATFORMS.flatMap(
    (suffix) => probeFileOrIndex(path, { ...lookup, suffixes: [suffix] }) ?? [],
  );
  if (variants.length > 0) return { outcome: 'several', files: [...new Set(variants)] };
  const file = probeFileOrIndex(path, { ...lookup, find: lookup.tree.findIgnoringCase });
  return file ? { outcome: 'found', file, wrongCase: true } : undefined;
}

function resolveRelative(specifier: string, origin: Origin): Resolution {
  const path = joinPath(origin.folder, specifier);
  // TypeScript treats the folders in `rootDirs` as if they were one.
  const rootDirs = origin.tsconfig?.rootDirs ?? [];
  const [root] = rootDirs
    .filter((folder) => isInside(folder, path))
    .sort((a, b) => b.length - a.length);
  const merged =
    root === undefined ? [] : rootDirs.map((folder) => childOf(folder, pathWithin(root, path)));
  const found = resolveAmong([path, ...merged], origin, NAMES_A_FOLDER.test(specifier));
  if (found) return found;
  const isOutside = origin.lookup.tree.realPath(path) === undefined;
  return unresolved(isOutside ? 'it leads out of the repository' : 'no such file');
}

function resolveBare(specifier: string, origin: Origin): Resolution {
  const { folder, tsconfig, lookup } = origin;
  const alias = origin.findAlias(specifier, folder, tsconfig);
  const aliased = alias && resolveAlias(specifier, alias, origin);
  if (aliased) return aliased;
  const isPrivate = specifier.startsWith('#');
  if (isBuiltin(specifier) || (VIRTUAL.test(specifier) && !isPrivate)) return EXTERNAL;
  if (specifier.startsWith('/')) return resolveFromWebRoot(specifier, origin);
  const baseUrl = tsconfig?.baseUrl;
  const underBaseUrl =
    baseUrl === undefined ? undefined : locatePath(joinPath(baseUrl, specifier), lookup);
  if (underBaseUrl) return { outcome: 'found', ...underBaseUrl };
  return isPrivate
    ? resolvePrivate(specifier, origin)
    : resolvePackage(specifier, origin, alias?.pattern);
}

function resolveAlias(
  specifier: string,
  { pattern, paths }: AliasMatch,
  origin: Origin,
): Resolution | undefined {
  const aliased = resolveAmong(paths, origin);
  // `paths` may show the compiler a package's declarations, while the package itself is what runs.
  if (aliased?.outcome === 'found' && aliased.file === undefined) {
    const running = resolvePackage(specifier, origin);
    if (running.outcome === 'found' && running.file) return { ...aliased, file: running.file };
  }
  // A catch-all pattern also matches every package, which must not pass for a file with another
  // case.
  const isExact = aliased?.outcome === 'found' && !aliased.wrongCase;
  return pattern !== '*' || isExact ? aliased : undefined;
}

function resolveFromWebRoot(specifier: string, origin: Origin): Resolution {
  const roots = [...origin.lookup.packages.around(origin.folder).map(({ folder }) => folder), ''];
  const paths = roots.flatMap((root) => [
    joinPath(root, specifier),
    joinPath(root, `public${specifier}`),
  ]);
  return resolveAmong(paths, origin) ?? unresolved('no such file');
}

/** `#name`, by `imports` in package.json. */
function resolvePrivate(specifier: string, origin: Origin): Resolution {
  const [own] = origin.lookup.packages.around(origin.folder);
  const offers = own && offeredByImports(own.manifest, specifier, origin.lookup.conditions);
  const [first] = offers?.runtime ?? [];
  if (first && !first.startsWith('.'))
    return isBuiltin(first) ? EXTERNAL : resolvePackage(first, origin);
  const located = own && offers && locateOffered(own, specifier.slice(1), offers, origin.lookup);
  if (located) return { outcome: 'found', ...located };
  if (first) return unresolved('no such file');
  return VIRTUAL.test(specifier)
    ? EXTERNAL
    : unresolved('"imports" in package.json has no such entry');
}

function resolvePackage(
  specifier: string,
  { folder, lookup, findPackage }: Origin,
  aliasPattern?: string,
): Resolution {
  const { name, subpath } = splitSpecifier(specifier);
  const target = findPackage(name, folder);
  const located = target && locateInPackage(target, subpath, lookup);
  if (located) return { outcome: 'found', ...located };
  if (target) return unresolved(`no source file found for it in the package ${target.label}`);
  if (isDeclaredPackage(specifier, folder, lookup.packages)) return EXTERNAL;
  if (aliasPattern && aliasPattern !== '*')
    return unresolved(`the alias ${aliasPattern} leads to no file`);
  if (!PACKAGE_NAME.test(specifier))
    return unresolved('unknown alias; add it to "aliases" in the config');
  // A workspace often leans on what a sibling has installed.
  const isKnown = lookup.packages.all.some((item) => declaredDependency(item, name) !== undefined);
  return isKnown ? EXTERNAL : { outcome: 'external', undeclared: [] };
}
