import { commonFolder, folderOf } from '../../base/paths.ts';
import type { Packages } from '../ecosystems/npm/packages.ts';
import type { ServedRules } from '../settings/settings.ts';
import type { ImportFact } from './facts.ts';
import type { Tsconfigs } from './javascript/resolve/tsconfig.ts';
import type { Resolution } from './resolution.ts';

/** Gives the path under which the snapshot holds a file, if it does. */
export type FindFile = (path: string) => string | undefined;

/** The snapshot's paths, standing in for a disk. Nothing here touches a real one. */
export interface Tree {
  /** Follows links within the repository. */
  find: FindFile;
  findIgnoringCase: FindFile;
  /**
   * The path with every link in it followed; undefined when they loop or lead out of the
   * repository.
   */
  realPath(path: string): string | undefined;
  hasFolder(folder: string): boolean;
  isInSubmodule(path: string): boolean;
  /** Every file below a folder, in order. */
  filesIn(folder: string): string[];
}

/** All that a resolver can see. Its answers are cached by a hash of exactly this. */
export interface Surroundings {
  tree: Tree;
  /** The text of each file that a language lists under `manifests`, by path. */
  manifests: ReadonlyMap<string, string>;
  packages: Packages;
  tsconfigs: Tsconfigs;
  /** From the toolkit's config. */
  aliases: Record<string, string>;
  /** Those that a framework's config in a package's folder implies, by that folder. */
  frameworkAliases: ReadonlyMap<string, Record<string, string>>;
  /** From the configs of bundlers and test runners. */
  moduleRules: readonly ServedRules[];
}

export type ImportRequest = Pick<ImportFact, 'specifier' | 'via' | 'glob'> &
  Partial<Pick<ImportFact, 'names' | 'kind'>>;

export interface LanguageResolver {
  resolve(from: string, request: ImportRequest): Resolution;
  /** The files that are compiled with this one although it does not import them. */
  ownPackage?(path: string): string[];
}

/** Called once for a snapshot, at the first file of its language. */
export type MakeResolver = (surroundings: Surroundings) => LanguageResolver;

/** The one of several files that shares most folders with `from`. A tie is no answer. */
export function nearestTo(from: string, paths: readonly string[]): string | undefined {
  const shared = paths.map((path) => commonFolder(folderOf(from), path).length);
  const most = shared.reduce((one, other) => Math.max(one, other), -Infinity);
  return shared.indexOf(most) === shared.lastIndexOf(most)
    ? paths[shared.indexOf(most)]
    : undefined;
}
