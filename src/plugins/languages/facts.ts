import type { NameFacts } from './name-facts.ts';

/**
 * When the imported file matters: as the importer loads, later, to the compiler alone, or as data.
 */
export type EdgeKind = 'load' | 'deferred' | 'type' | 'asset';

export const EDGE_KINDS: readonly EdgeKind[] = ['load', 'deferred', 'type', 'asset'];

/**
 * How a file uses a name that it imports. Together with the compiler settings, this decides what is
 * erased.
 */
export type NameUse =
  /** In an expression. */
  | 'value'
  /** Exported again, or named in a template: a value only if the exporter says so. */
  | 'passed'
  /** As the type of a decorated member. */
  | 'metadata'
  /** Only as a type, or not at all. */
  | 'none'
  /** Marked inline, as in `{ type A }`. */
  | 'marked';

export interface ImportFact {
  specifier: string;
  line: number;
  /** As the syntax has it, before compiler settings and the target are known. */
  kind: EdgeKind;
  /** `*` stands for the whole module. Empty when it is loaded for its effects. */
  names: string[];
  /** One for each name, where a compiler may erase the statement. */
  uses?: NameUse[];
  /** The local names, where JSX may use one of them unseen. */
  locals?: string[];
  /**
   * `require` picks other package entry points than `import`; a `path` is relative even without
   * `./`.
   */
  via?: 'require' | 'path';
  /** Stands for every file that the patterns match. */
  glob?: { patterns: string[]; filter?: { source: string; flags: string } };
  /** May well name something that is no file of the repository. */
  optional?: true;
  inComment?: true;
}

export interface ExportFact {
  /** `*` for `export * from`. */
  name: string;
  line: number;
  kind: 'value' | 'type' | 'const-enum';
  /** Python: it is only imported here, so the index does not list it. */
  incidental?: true;
  /** Where the name comes from, when another module declares it. */
  from?: { specifier: string; name: string };
}

export interface Embed {
  /** From the file's folder, or from its package's if it starts with `/`. */
  path: string;
  line: number;
  /**
   * Set where it is a glob and may name folders. `visible` leaves out what starts with `.` or `_`
   * in those.
   */
  matches?: 'all' | 'visible';
}

export type SkipReason =
  'vendored' | 'generated' | 'minified' | 'excluded' | 'binary' | 'too large' | 'unreadable';

/** What one blob says, whatever its path and whatever else the repository holds. */
export interface FileFacts {
  imports: ImportFact[];
  exports: ExportFact[];
  /** Lines of imports whose target is computed at run time. */
  computedImports: number[];
  /** One plus the number of branches. */
  complexity: number;
  lines: number;
  /** Set where tests stand in the file beside the code that they test, as in Rust. */
  holdsTests?: true;
  /** Where a language finds files by the names that they declare. */
  names?: NameFacts;
  /** The files that the compiler copies into the program. */
  embeds?: Embed[];
  /** Why the content is not hand-written source. */
  skip?: SkipReason;
  /** Set when only a part of the file could be read. */
  problem?: { line: number; message: string };
}

export function noFacts(): FileFacts {
  return { imports: [], exports: [], computedImports: [], complexity: 1, lines: 0 };
}
