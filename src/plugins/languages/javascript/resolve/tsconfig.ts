import { groupBy, memoize, recordOf, stringsIn } from '../../../../base/collections.ts';
import { childOf, folderOf, foldersUpFrom, joinPath } from '../../../../base/paths.ts';
import { escapeRegExp } from '../../../../base/text.ts';
import type { Manifest } from '../../../ecosystems/npm/packages.ts';
import type { Tree } from '../../resolver.ts';
import type { TsconfigFiles } from './tsconfig-files.ts';

/**
 * A tsconfig or jsconfig with everything it extends, and its paths given from the repository's
 * root.
 */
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
}

/** Each setting, with the folder of the config that set it: relative paths start there. */
type Settings = Map<string, { value: unknown; folder: string }>;

/** Configs that each extend two others could otherwise be visited without end. */
const MOST_BASES = 1000;
const MAIN_NAMES = ['tsconfig.json', 'jsconfig.json'];

export function tsconfigsFrom({ named, byPath }: TsconfigFiles, tree: Tree): Tsconfigs {
  const configAt = memoize((path: string): Tsconfig => {
    const { settings, chain } = inheritedSettings(path, byPath);
    return { ...interpret(path, settings, byPath.get(path)?.references ?? []), chain };
  });
  const namedByFolder = groupBy(named, folderOf);
  const mainIn = (folder: string): string[] =>
    MAIN_NAMES.map((name) => childOf(folder, name)).filter((path) => byPath.has(path));
  const declaredIn = memoize((folder: string) => {
    const paths = new Set(mainIn(folder));
    for (const path of paths)
      for (const reference of configAt(path).references) paths.add(reference);
    return [...new Set([...paths, ...(namedByFolder.get(folder) ?? [])])].map(configAt);
  });
  const mainAround = memoize((folder: string) =>
    [...foldersUpFrom(folder)].flatMap(mainIn).map(configAt),
  );
  const candidatesFor = memoize((folder: string) => {
    const all = [...foldersUpFrom(folder)].flatMap(declaredIn);
    const main = mainAround(folder);
    // A config of another name that lists no files is a base for others, and counts only where
    // there is no other.
    const isProject = (config: Tsconfig): boolean =>
      main.includes(config) ||
      'include' in config.options ||
      'files' in config.options ||
      all.some(({ references }) => references.includes(config.path));
    return main.length === 0 ? all : all.filter(isProject);
  });

  return {
    // As an editor chooses: the nearest config that includes the file. Tools that compile one file
    // at a time take the nearest config even where it does not.
    governing: memoize(
      (path: string) =>
        candidatesFor(folderOf(path)).find((config) => config.includes(path)) ??
        mainAround(folderOf(path))[0],
    ),
    nearest: (folder) => mainAround(folder)[0],
    declaredIn,
    inputs: [...byPath.keys()].flatMap((path) => tree.find(path) ?? []),
  };
}

/**
 * Bases first, so that each config overrides those that it extends. `null` takes a setting back.
 */
function inheritedSettings(
  start: string,
  byPath: TsconfigFiles['byPath'],
): { settings: Settings; chain: string[] } {
  const settings: Settings = new Map();
  const chain: string[] = [];
  function apply(path: string, descendants: string[]): void {
    chain.push(path);
    const { manifest = {}, bases = [] } = byPath.get(path) ?? {};
    for (const base of bases) {
      const wouldLoop = base === path || descendants.includes(base);
      if (!wouldLoop && chain.length < MOST_BASES) apply(base, [...descendants, path]);
    }
    const { files, include, exclude } = manifest;
    for (const [name, value] of Object.entries({
      ...recordOf(manifest.compilerOptions),
      files,
      include,
      exclude,
    })) {
      if (value === null) settings.delete(name);
      else if (value !== undefined) settings.set(name, { value, folder: folderOf(path) });
    }
  }
  apply(start, []);
  return { settings, chain };
}

function interpret(
  path: string,
  settings: Settings,
  references: string[],
): Omit<Tsconfig, 'chain'> {
  const ownFolder = folderOf(path);
  const anchor = (folder: string, written: string): string => {
    const relative = written.replaceAll('\\', '/');
    const template = /^\$\{configDir\}/;
    return template.test(relative)
      ? joinPath(ownFolder, relative.replace(template, ''))
      : joinPath(folder, relative);
  };
  const pathsOf = (name: string): string[] => {
    const setting = settings.get(name);
    return setting
      ? stringsIn(setting.value).map((written) => anchor(setting.folder, written))
      : [];
  };
  const [baseUrl] = pathsOf('baseUrl');
  const aliases = settings.get('paths');
  const files = new Set(pathsOf('files'));
  const include =
    settings.has('include') || settings.has('files') ? pathsOf('include') : [ownFolder];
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
    includes: (file) =>
      files.has(file) || (included?.test(file) === true && excluded?.test(file) !== true),
  };
}

/** TypeScript's patterns know only `*`, `?` and `**`, and a folder stands for everything in it. */
function patternsExpression(patterns: string[]): RegExp | undefined {
  if (patterns.length === 0) return undefined;
  const sources = patterns.map((pattern) => {
    if (pattern === '') return '.*';
    const body = pattern.replace(/\*\*\/|\*+|\?|[^*?]+/g, (part) => {
      if (part === '**/') return '(?:[^/]+/)*';
      if (part === '?') return '[^/]';
      return part.startsWith('*') ? '[^/]*' : escapeRegExp(part);
    });
    return /(?<!\*)\*$/.test(pattern) ? body : `${body}(?:/.*)?`;
  });
  return new RegExp(`^(?:${sources.join('|')})$`);
}
