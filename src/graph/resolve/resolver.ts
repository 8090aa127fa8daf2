import { isBuiltin } from 'node:module';
import { memoize, stringsIn, textOf } from '../../base/collections.ts';
import { isInstalled } from '../../base/file-roles.ts';
import { childOf, folderOf, isInside, joinPath, pathWithin } from '../../base/paths.ts';
import { dialectOf } from '../../languages/dialects.ts';
import type { ImportFact } from '../../languages/facts.ts';
import { perLayout } from '../../project/project.ts';
import { declaredDependency, loadPackages, type Package } from '../packages.ts';
import { configuredAliases, frameworkAliases, matchAlias } from './aliases.ts';
import { offeredByImports, offeredByPackage } from './entry-points.ts';
import { expandGlob } from './glob-imports.ts';
import { loadLanguageResolvers } from './languages/all.ts';
import { firstOf, type Lookup, locateInPackage, locateOffered, locatePath } from './locate.ts';
import { probeFileOrIndex } from './probe.ts';
import { EXTERNAL, type Resolution, unresolved } from './resolution.ts';
import { loadTree, type Tree } from './tree.ts';
import { loadTsconfigs, type Tsconfig, type Tsconfigs } from './tsconfig.ts';
import { packageFinder, splitSpecifier } from './workspace.ts';

type Request = Pick<ImportFact, 'specifier' | 'via' | 'glob'> & { names?: string[] };

export interface Resolver {
  tsconfigs: Tsconfigs;
  tree: Tree;
  /** The files, beside package manifests, whose content decides. */
  inputs: string[];
  resolve(from: string, request: Request): Resolution;
}

interface Origin {
  folder: string;
  tsconfig: Tsconfig | undefined;
  lookup: Lookup;
}

const RELATIVE = /^\.\.?(\/|$)/;
const PACKAGE_NAME = /^(@[\w-][\w.-]*\/)?[\w-][\w.-]*(\/|$)/;
/** URLs, `node:`, and modules that a framework makes up. */
const VIRTUAL =
  /^([\w+.-]+:|\/\/|\/@|\0|\$(app|env|service-worker)(\/|$)|#(app|imports|components|build)(\/|$))|\/\$types(\.js)?$|\/\+types\//;
const MOST_REMEMBERED = 5000;
const PLATFORMS = ['.native', '.ios', '.android', '.web'];

/** Resolves on the snapshot's paths alone, so installing and building change nothing. */
export const loadResolver = perLayout(async (project): Promise<Resolver> => {
  const [packages, tree] = await Promise.all([loadPackages(project), loadTree(project)]);
  const findPackage = packageFinder(packages);
  const ownAliases = configuredAliases(project.config.aliases);
  const aliasesOfPackage = memoize((item: Package) => frameworkAliases(item, tree));
  const tsconfigs = await loadTsconfigs(project, tree, (specifier, folder) => {
    const { name, subpath } = splitSpecifier(specifier);
    const target = findPackage(name, folder);
    if (!target) return undefined;
    const { runtime } = offeredByPackage(target.manifest, subpath, ['require', 'node']);
    const named = [...runtime, textOf(target.manifest.tsconfig) ?? subpath].map((path) =>
      joinPath(target.folder, path),
    );
    return firstOf(named, (path) =>
      path.endsWith('.json')
        ? tree.find(path)
        : (tree.find(`${path}.json`) ?? tree.find(childOf(path, 'tsconfig.json'))),
    );
  });

  const aliasFor = (specifier: string, { folder, tsconfig }: Origin): ReturnType<typeof matchAlias> =>
    matchAlias(ownAliases, specifier) ??
    matchAlias(tsconfig?.paths ?? [], specifier) ??
    // A test that its package's config leaves out still runs with that package's aliases.
    matchAlias(tsconfigs.nearest(folder)?.paths ?? [], specifier) ??
    firstOf(packages.around(folder), (item) => matchAlias(aliasesOfPackage(item), specifier));

  /** `paths` are the places where the specifier may lead, best first. */
  const atPaths = (paths: string[], { lookup }: Origin, folderOnly = false): Resolution | undefined => {
    const located = firstOf(paths, (path) => locatePath(path, lookup, folderOnly));
    if (located) return { outcome: 'found', ...located };
    if (paths.some((path) => isInstalled(`${path}/`) || tree.isInSubmodule(path))) return EXTERNAL;
    const [path] = paths;
    if (path === undefined) return undefined;
    const files = PLATFORMS.flatMap((suffix) => probeFileOrIndex(path, { ...lookup, suffixes: [suffix] }) ?? []);
    if (files.length > 0) return { outcome: 'several', files: [...new Set(files)] };
    const file = probeFileOrIndex(path, { ...lookup, find: tree.findIgnoringCase });
    return file ? { outcome: 'found', file, wrongCase: true } : undefined;
  };

  const resolveRelative = (specifier: string, origin: Origin): Resolution => {
    const path = joinPath(origin.folder, specifier);
    const rootDirs = origin.tsconfig?.rootDirs ?? [];
    const [root] = rootDirs.filter((folder) => isInside(folder, path)).sort((a, b) => b.length - a.length);
    const merged = root === undefined ? [] : rootDirs.map((folder) => childOf(folder, pathWithin(root, path)));
    const found = atPaths([path, ...merged], origin, /(^|\/)\.{0,2}$/.test(specifier));
    return found ?? unresolved(tree.realPath(path) === undefined ? 'it leads out of the repository' : 'no such file');
  };

  const resolveBare = (specifier: string, origin: Origin): Resolution => {
    const { folder, tsconfig, lookup } = origin;
    const alias = aliasFor(specifier, origin);
    const aliased = alias && atPaths(alias.paths, origin);
    // `paths` may show the compiler a package's declarations, while the package itself is what runs.
    if (aliased?.outcome === 'found' && aliased.file === undefined) {
      const running = resolvePackage(specifier, origin);
      if (running.outcome === 'found' && running.file) return { ...aliased, file: running.file };
    }
    // A catch-all pattern also matches every package, which must not pass for a file with another case.
    if (aliased && (alias.pattern !== '*' || (aliased.outcome === 'found' && !aliased.wrongCase))) return aliased;
    if (VIRTUAL.test(specifier) && !specifier.startsWith('#')) return EXTERNAL;
    if (specifier.startsWith('/')) {
      const roots = [...packages.around(folder).map((item) => item.folder), ''];
      const paths = roots.flatMap((root) => [joinPath(root, specifier), joinPath(root, `public${specifier}`)]);
      return atPaths(paths, origin) ?? unresolved('no such file');
    }
    const based =
      tsconfig?.baseUrl === undefined ? undefined : locatePath(joinPath(tsconfig.baseUrl, specifier), lookup);
    if (isBuiltin(specifier)) return EXTERNAL;
    if (based) return { outcome: 'found', ...based };
    return specifier.startsWith('#')
      ? resolvePrivate(specifier, origin)
      : resolvePackage(specifier, origin, alias?.pattern);
  };

  const resolvePrivate = (specifier: string, origin: Origin): Resolution => {
    const [own] = packages.around(origin.folder);
    const offers = own && offeredByImports(own.manifest, specifier, origin.lookup.conditions);
    const [first] = offers?.runtime ?? [];
    if (first && !first.startsWith('.')) return isBuiltin(first) ? EXTERNAL : resolvePackage(first, origin);
    const located = own && offers && locateOffered(own, specifier.slice(1), offers, origin.lookup);
    if (located) return { outcome: 'found', ...located };
    if (first) return unresolved('no such file');
    return VIRTUAL.test(specifier) ? EXTERNAL : unresolved('"imports" in package.json has no such entry');
  };

  const resolvePackage = (specifier: string, { folder, lookup }: Origin, aliasPattern?: string): Resolution => {
    const { name, subpath } = splitSpecifier(specifier);
    const target = findPackage(name, folder);
    const located = target && locateInPackage(target, subpath, lookup);
    if (located) return { outcome: 'found', ...located };
    if (target) return unresolved(`no source file found for it in the package ${target.label}`);
    if (packages.around(folder).some((item) => declaredDependency(item, name) !== undefined)) return EXTERNAL;
    if (aliasPattern && aliasPattern !== '*') return unresolved(`the alias ${aliasPattern} leads to no file`);
    return PACKAGE_NAME.test(specifier) ? EXTERNAL : unresolved('unknown alias; add it to "aliases" in the config');
  };

  const resolveFrom = (origin: Origin, { specifier: written, via, glob }: Request): Resolution => {
    if (glob) {
      const files = expandGlob(glob, tree, (prefix) => {
        if (RELATIVE.test(prefix)) return joinPath(origin.folder, prefix);
        if (prefix.startsWith('/')) return joinPath(packages.around(origin.folder)[0]?.folder ?? '', prefix);
        return aliasFor(prefix, origin)?.paths[0];
      });
      return { outcome: 'several', files };
    }
    const attempt = (specifier: string): Resolution => {
      if (RELATIVE.test(specifier)) return resolveRelative(specifier, origin);
      const isPath = via === 'path' && /^[\w.-][^:]*$/.test(specifier);
      const asPath = isPath ? resolveRelative(`./${specifier}`, origin) : undefined;
      return asPath ?? resolveBare(specifier, origin);
    };
    // Bundlers take loaders before a `!`, and a query or a fragment at the end. A file's name may hold these too.
    const plain = written
      .replace(/^.*!(?=.)/, '')
      .replace(/(?<=.)[?#][^/]*$/, '')
      .replaceAll('\\', '/');
    const resolution = attempt(plain);
    if (resolution.outcome !== 'unresolved') return resolution;
    return VIRTUAL.test(written) ? EXTERNAL : plain === written ? resolution : attempt(written);
  };

  const languages = await loadLanguageResolvers(project, tree);
  const governing = memoize(tsconfigs.governing);
  const known = new Map<string, Resolution>();
  return {
    tsconfigs: { ...tsconfigs, governing },
    tree,
    inputs: [...tsconfigs.inputs, ...languages.inputs],
    resolve(from, request) {
      const ofOtherLanguage = languages.resolverFor(dialectOf(from));
      if (ofOtherLanguage) return ofOtherLanguage(from, request);
      const folder = folderOf(from);
      const tsconfig = governing(from);
      const style = /\.[cm]?jsx?$/.test(from) ? 'js' : 'ts';
      const loader = request.via === 'require' || /\.c[jt]s$/.test(from) ? 'require' : 'import';
      const key = `${folder}\0${tsconfig?.path}\0${style}${loader}${request.via}\0${request.specifier}`;
      let resolution = request.glob ? undefined : known.get(key);
      if (!resolution) {
        const { customConditions, moduleSuffixes } = tsconfig?.options ?? {};
        const conditions = [...stringsIn(customConditions), loader, 'node'];
        const suffixes = moduleSuffixes ? stringsIn(moduleSuffixes) : undefined;
        const lookup: Lookup = { tree, packages, tsconfigs, find: tree.find, style, suffixes, conditions };
        resolution = resolveFrom({ folder, tsconfig, lookup }, request);
        // Files come folder by folder, so old answers are seldom asked for again.
        if (known.size > MOST_REMEMBERED) known.clear();
        if (!request.glob) known.set(key, resolution);
      }
      return resolution;
    },
  };
});
