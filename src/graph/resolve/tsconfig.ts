import { compareText, groupBy, memoize, recordOf, stringsIn, textOf } from '../../base/collections.ts';
import { isInstalled } from '../../base/file-roles.ts';
import type { Warning } from '../../base/findings.ts';
import { childOf, folderOf, foldersUpFrom, joinPath, nameOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { isMereContent, type Project } from '../../project/project.ts';
import { type Manifest, readManifests } from '../manifests.ts';
import type { Tree } from './tree.ts';

/** A tsconfig or jsconfig with everything it extends, and its paths given from the repository's root. */
export interface Tsconfig {
  path: string;
  /** Itself, and every config that it extends. */
  chain: string[];
  options: Manifest;
  baseUrl: string | undefined;
  paths: [pattern: string, targets: string[]][];
  rootDir: string | undefined;
  rootDirs: string[];
  outDirs: string[];
  references: string[];
  includes(path: string): boolean;
}

export interface Tsconfigs {
  governing(path: string): Tsconfig | undefined;
  nearest(folder: string): Tsconfig | undefined;
  /** The configs in a folder, and those that they reference. */
  declaredIn(folder: string): Tsconfig[];
  /** The files that all this was read from. */
  inputs: string[];
  warnings: Warning[];
}

/** Finds the file behind an `extends` that names a package. */
export type FindInPackage = (specifier: string, folder: string) => string | undefined;

/** Each setting, with the folder of the config that set it: relative paths start there. */
type Settings = Map<string, { value: unknown; folder: string }>;

const CONFIG_NAME = /^[jt]sconfig([.-].*)?\.json$/;
/** Configs that each extend two others could otherwise be visited without end. */
const MOST_BASES = 1000;
const MAIN_NAMES = ['tsconfig.json', 'jsconfig.json'];

export async function loadTsconfigs(project: Project, tree: Tree, findInPackage: FindInPackage): Promise<Tsconfigs> {
  const { entries } = project.snapshot;
  const warnings: Warning[] = [];
  const findConfig = (path: string): string | undefined =>
    tree.find(path) ?? tree.find(`${path}.json`) ?? tree.find(childOf(path, 'tsconfig.json'));
  const baseOf = (path: string, specifier: string): string | undefined =>
    specifier.startsWith('.')
      ? findConfig(joinPath(folderOf(path), specifier))
      : findInPackage(specifier, folderOf(path));
  const referencesOf = (path: string, { references }: Manifest): string[] =>
    (Array.isArray(references) ? references : []).flatMap(
      (reference) => findConfig(joinPath(folderOf(path), textOf(recordOf(reference).path) ?? '')) ?? [],
    );

  const named = [...entries.keys()]
    .filter((path) => path.endsWith('.json') && CONFIG_NAME.test(nameOf(path)) && !isInstalled(path) && tree.find(path))
    .sort(compareText);
  const written = new Map<string, Manifest>();
  const missingBases = new Map<string, string>();
  for (let wanted = named; wanted.length > 0; ) {
    const real = wanted
      .flatMap((path) => entries.get(tree.find(path) ?? '') ?? [])
      .filter(({ path }) => !isMereContent(path));
    const read = await readManifests(project, real, warnings);
    const next = new Set<string>();
    for (const path of wanted) {
      const manifest = read.get(tree.find(path) ?? '') ?? {};
      written.set(path, manifest);
      for (const reference of referencesOf(path, manifest)) next.add(reference);
      for (const specifier of stringsIn(manifest.extends)) {
        const base = baseOf(path, specifier);
        if (base) next.add(base);
        else if (!missingBases.has(specifier)) missingBases.set(specifier, path);
      }
    }
    wanted = [...next].filter((path) => !written.has(path));
  }
  for (const [specifier, path] of missingBases) {
    warnings.push({
      path,
      message: `extends "${specifier}", which is not in the repository, so its settings are unknown`,
      routine: true,
    });
  }

  const collect = (path: string, settings: Settings, chain: string[], all: string[]): Settings => {
    all.push(path);
    const manifest = written.get(path) ?? {};
    for (const specifier of stringsIn(manifest.extends)) {
      const base = baseOf(path, specifier);
      if (base && !chain.includes(base) && all.length < MOST_BASES) collect(base, settings, [...chain, base], all);
    }
    const { files, include, exclude } = manifest;
    for (const [name, value] of Object.entries({ ...recordOf(manifest.compilerOptions), files, include, exclude })) {
      if (value === null) settings.delete(name);
      else if (value !== undefined) settings.set(name, { value, folder: folderOf(path) });
    }
    return settings;
  };
  const configAt = memoize((path: string): Tsconfig => {
    const chain: string[] = [];
    return {
      ...interpret(path, collect(path, new Map(), [path], chain), referencesOf(path, written.get(path) ?? {})),
      chain,
    };
  });

  const namedByFolder = groupBy(named, folderOf);
  const mainIn = (folder: string): string[] =>
    MAIN_NAMES.map((name) => childOf(folder, name)).filter((path) => written.has(path));
  const declaredIn = memoize((folder: string) => {
    const paths = new Set(mainIn(folder));
    for (const path of paths) for (const reference of configAt(path).references) paths.add(reference);
    return [...new Set([...paths, ...(namedByFolder.get(folder) ?? [])])].map(configAt);
  });
  const mainAround = memoize((folder: string) => [...foldersUpFrom(folder)].flatMap(mainIn).map(configAt));
  const candidatesFor = memoize((folder: string) => {
    const all = [...foldersUpFrom(folder)].flatMap(declaredIn);
    const main = mainAround(folder);
    // A config of another name that lists no files is a base for others, and counts only where there is no other.
    const isProject = (config: Tsconfig): boolean =>
      main.includes(config) ||
      'include' in config.options ||
      'files' in config.options ||
      all.some(({ references }) => references.includes(config.path));
    return main.length === 0 ? all : all.filter(isProject);
  });

  return {
    // As an editor chooses: the nearest config that includes the file. Tools that compile one file at a time
    // take the nearest config even where it does not.
    governing: (path) =>
      candidatesFor(folderOf(path)).find((config) => config.includes(path)) ?? mainAround(folderOf(path))[0],
    nearest: (folder) => mainAround(folder)[0],
    declaredIn,
    inputs: [...written.keys()].flatMap((path) => tree.find(path) ?? []),
    warnings,
  };
}

function interpret(path: string, settings: Settings, references: string[]): Omit<Tsconfig, 'chain'> {
  const ownFolder = folderOf(path);
  const anchor = (folder: string, written: string): string => {
    const relative = written.replaceAll('\\', '/');
    const template = /^\$\{configDir\}/;
    return template.test(relative) ? joinPath(ownFolder, relative.replace(template, '')) : joinPath(folder, relative);
  };
  const pathsOf = (name: string): string[] => {
    const setting = settings.get(name);
    return setting ? stringsIn(setting.value).map((written) => anchor(setting.folder, written)) : [];
  };
  const [baseUrl] = pathsOf('baseUrl');
  const aliases = settings.get('paths');
  const files = new Set(pathsOf('files'));
  const include = settings.has('include') || settings.has('files') ? pathsOf('include') : [ownFolder];
  const [included, excluded] = [include, pathsOf('exclude')].map(patternsExpression);
  return {
    path,
    options: Object.fromEntries([...settings].map(([name, { value }]) => [name, value])),
    baseUrl,
    paths: Object.entries(recordOf(aliases?.value)).map(([pattern, targets]) => [
      pattern,
      stringsIn(targets).map((target) => anchor(baseUrl ?? aliases?.folder ?? ownFolder, target)),
    ]),
    rootDir: pathsOf('rootDir')[0],
    rootDirs: pathsOf('rootDirs'),
    outDirs: [...pathsOf('outDir'), ...pathsOf('declarationDir')],
    references,
    includes: (file) => files.has(file) || (included?.test(file) === true && excluded?.test(file) !== true),
  };
}

/** TypeScript's patterns know only `*`, `?` and `**`, and a folder stands for everything in it. */
function patternsExpression(patterns: string[]): RegExp | undefined {
  if (patterns.length === 0) return undefined;
  const sources = patterns.map((pattern) => {
    if (pattern === '') return '.*';
    const body = pattern.replace(/\*\*\/|\*+|\?|[^*?]+/g, (part) => {
      if (part === '**/') return '(?:[^/]+/)*';
      return part === '?' ? '[^/]' : part.startsWith('*') ? '[^/]*' : escapeRegExp(part);
    });
    return /(?<!\*)\*$/.test(pattern) ? body : `${body}(?:/.*)?`;
  });
  return new RegExp(`^(?:${sources.join('|')})$`);
}
