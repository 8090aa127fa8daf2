import { recordOf, textOf } from '../../base/collections.ts';
import type { Install, InstallRules } from './installs/installs.ts';

export interface Dependency {
  name: string;
  constraint: string;
  isDev: boolean;
}

/** What any manifest can say. */
export interface Declared {
  name?: string | undefined;
  description?: string | undefined;
  dependencies: Dependency[];
  /** Commands by their job, such as `test`. */
  commands: Record<string, string>;
  /** From a program's name to the file or module that it runs. */
  bins: Record<string, string>;
  isPrivate?: boolean;
  /** Whom it says it is for, where libraries and applications are published alike. */
  audience?: 'programmers' | 'end users' | 'nobody' | undefined;
}

/** What a lockfile says of the packages that get installed. */
export interface Locked {
  names: string[];
  /** The packages that an installed one expects its user to provide. */
  peers: string[];
  /** Each package that has commands, with those whose names are given. */
  programs?: [name: string, commands: string[]][];
  /** By `node_modules/NAME`, from the lockfile's folder. */
  licences: [place: string, licence: string][];
  installs?: Install[];
}

/**
 * `has` asks for a file in the manifest's folder or above it. A reader throws where the text is not
 * valid.
 */
export type ManifestReader = (
  text: string,
  has: (file: string) => boolean,
) => Declared | undefined | Promise<Declared>;

export type LockfileReader = (text: string) => Locked;

/**
 * Looks for files from the folder of one manifest. Each answer is a path from the repository's
 * root.
 */
export interface PackageFiles {
  at(path: string): string | undefined;
  /** What a file of this name, beside the manifest, would get from an import. */
  importedBy(importer: string, specifier: string): string | undefined;
}

/** The manifests and lockfiles of one ecosystem, which concern the code of its languages alone. */
export interface Installer {
  files: RegExp;
  /** As `FileType` names them. */
  languages: string[];
  /** Absent where the files are not read, so that any edit concerns all such code. */
  load?(): Promise<InstallRules>;
}

/**
 * Everything that the toolkit knows about one package manager. Each run loads this, so parsers load
 * on need.
 */
export interface Ecosystem {
  /** By the name of the file. */
  manifests: Record<string, ManifestReader>;
  /** By the name of the file, with null for one that is not read. */
  lockfiles?: Record<string, LockfileReader | null>;
  /** The names of the files that make their folder a package. */
  packageFiles?: (string | RegExp)[];
  installer?: Installer;

  /** The file behind a value of `bins`. The default takes that for a path. */
  findProgram?(target: string, files: PackageFiles): string | undefined;
  /** The file that the users of a package import. */
  findLibrary?(name: string, files: PackageFiles): string | undefined;
  /** Set where a library has no such file, since its users import any that they like. */
  offersEveryFile?: true;
  /** Set where a package cannot be called private. One that starts a server is then taken to be. */
  lacksPrivateMark?: true;
  /** The word in the manifest from which one of its `commands` comes. */
  sourceOfCommand?(job: string): string | undefined;
}

const JOBS = ['build', 'test', 'lint', 'typecheck', 'dev', 'start'];

export function tableAt(data: unknown, ...keys: string[]): Record<string, unknown> {
  return recordOf(keys.reduce((inner, key) => recordOf(inner)[key], data));
}

/** Each value is a constraint, or a table that has one as its `version`. */
export function dependenciesIn(table: unknown, isDev: boolean): Dependency[] {
  return Object.entries(recordOf(table)).map(([name, value]) => ({
    name,
    constraint: textOf(value) ?? textOf(recordOf(value).version) ?? '*',
    isDev,
  }));
}

export function textsIn(table: unknown): Record<string, string> {
  const texts = Object.entries(recordOf(table)).flatMap(([key, value]) =>
    typeof value === 'string' ? [[key, value]] : [],
  );
  return Object.fromEntries(texts);
}

/** The usual jobs among a manifest's scripts, without the placeholder that `npm init` writes. */
export function commandsIn(scripts: unknown, runner: string): Record<string, string> {
  const table = recordOf(scripts);
  const jobs = JOBS.filter(
    (job) => table[job] && !String(table[job]).includes('no test specified'),
  );
  return Object.fromEntries(jobs.map((job) => [job, `${runner} ${job}`]));
}

export function nameAndDescription({
  name,
  description,
}: Record<string, unknown>): Pick<Declared, 'name' | 'description'> {
  return { name: textOf(name), description: textOf(description) };
}
