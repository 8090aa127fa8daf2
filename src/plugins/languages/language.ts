import type { EdgeKind } from './facts.ts';
import type { MakeNameResolver } from './names.ts';
import type { Reader } from './reader.ts';
import type { MakeResolver } from './resolver.ts';

/**
 * How a file is parsed. Its facts depend on its content and on this, never on the rest of its path.
 */
export type Dialect = string;

export interface FileType {
  /** As people call the language. */
  name: string;
  extensions: string[];
  /** Absent where such files are counted and have a history, but are not parsed. */
  dialect?: Dialect;
}

/**
 * Everything that the toolkit knows about one language. Each run loads this, and the code only on
 * need.
 */
export interface Language {
  fileTypes: FileType[];
  /** For the few files whose extension does not tell their dialect. */
  specialDialect?: { dialect: Dialect; matches(path: string): boolean };
  /** Runs in a parser process, at the first file that the cache does not have. */
  loadReader?(dialect: Dialect): Promise<Reader>;
  /** Absent where imports are not read. */
  loadResolver?(): Promise<MakeResolver>;
  /** The names of the files whose text the resolver needs. */
  manifests?: string[];
  /** Set where the facts have `names`. */
  names?: {
    load(): Promise<MakeNameResolver>;
    /** The kind of edge that a mention makes. Absent where names serve only for ties. */
    edges?: EdgeKind;
    /** Matches the names of the files whose text it needs. */
    settings?: RegExp;
  };
  /** Set for markup, styles and the like, whose unread imports are not worth a warning. */
  isAuxiliary?: true;
  /** Set where the reader gives calls and symbols, so that a change is followed name by name. */
  followsNames?: true;

  /**
   * Set where the reader gives a load program. `hasAsyncImports` is set where a deferred import may
   * be one that waits for the load to end.
   */
  loading?: { hasAsyncImports: boolean };
  /** Paths that name a test. */
  testNames?: RegExp[];
  /** Set where a source file can hold its own tests. Its facts then say so. */
  hasInlineTests?: true;
  /** Endings of the paths at which a program starts. */
  mainFiles?: string[];
  /** The files whose first comment describes their folder, and how that comment is written. */
  folderComment?: { files: string[]; pattern: RegExp };
  /** Finds each read of an environment variable, whose name is the group `name`. */
  environmentVariable?: RegExp;
  /**
   * Set where files use one another's names without imports. Finds what a file may declare: a name
   * is the group `name`, and a method that is declared outside its type also has `owner`.
   */
  declarations?: RegExp;
  /** The names of the configs of its linters and formatters. */
  toolConfigs?: (string | RegExp)[];

  /** Set where cycles among files are normal and harmless, so that none is reported. */
  allowsCycles?: true;
  /** Whether two files are compiled as one, so that they may refer to each other freely. */
  sharesUnit?(from: string, to: string): boolean;
  /** Set where an import names a folder, whose files use one another without imports. */
  importsFolders?: true;
  /**
   * Set where whatever a module imports can be imported from it. It is meant so only in
   * `packageFile`.
   */
  importsAreExports?: { packageFile: string };
  /**
   * Set where a program often starts through a deferred import. Elsewhere that serves a rare case.
   */
  startsLazily?: true;
}
