// What the configs of bundlers and test runners say. All of it is plain data, and is cached.

/**
 * `prefix`: the name, or a path below it. `start`: any text that starts with it. `part` and `whole`
 * are regular expressions, of which a target replaces the match or the whole specifier.
 */
export type AliasKind = 'exact' | 'prefix' | 'start' | 'part' | 'whole';

export interface Alias {
  find: string;
  kind: AliasKind;
  flags?: string;
  /** Best first. Each is an absolute path or another specifier. */
  targets: string[];
  /** Set where it puts a mock in the place of a module, for tests. */
  isStandIn?: true;
  /** Set where a condition decides whether it holds, or which target does. */
  isConditional?: true;
}

/** How one config makes its tool look for modules. */
export interface ModuleRules {
  /** The first that fits counts. */
  aliases: Alias[];
  /** Folders in which a bare specifier is looked for. */
  roots?: string[];
  /** The names of folders that are searched as `node_modules` is, in each folder upwards. */
  moduleFolders?: string[];
  /** Tried in this order after a path. */
  extensions?: string[];
  /** From each prefix that its framework implies to the folder where the config puts it. */
  implied?: Record<string, string>;
  /** The folder of the files that it is meant for, if that is not the config's own. */
  home?: string;
  /** Set where it still applies beneath a nearer config of its tool. */
  isCumulative?: true;
}

export interface ServedRules extends ModuleRules {
  tool: string;
  home: string;
  /** Holds `home` and, within its package, what the aliases lead to. */
  reach: string;
}

/** A glob within a folder, or a regular expression for the absolute path. */
export type FilePattern = { folder: string; glob: string } | { source: string; flags: string };

/** The tests that a runner starts with the same settings: a config, or one of its projects. */
export interface Suite {
  /** It holds the tests. */
  folder: string;
  /** Where there are some, a test must also lie in one of these folders. */
  roots?: string[];
  include: FilePattern[];
  exclude: FilePattern[];
  /** Of these, a file holds tests if it names `import.meta.vitest`. */
  inSource?: FilePattern[];
  /** Whether `include` is the runner's default, and so says less of what the authors mean. */
  isDefault: boolean;
  /** Whether it may have tests that the patterns do not show. */
  isPartial: boolean;
  /** The files that run before its tests, in order. */
  setUp: string[];
  /** Set where every module is replaced by its mock. */
  automock?: true;
  /** The suites whose tests run before its own, and prepare for them. */
  after?: Suite[];
}

export interface RunSuite extends Suite {
  /** Absent for a script that starts a runner which is not known. */
  runner?: string;
  /** The files that define it. */
  configs: string[];
}

/** A setting that only running its config would tell. */
export interface UnreadSetting {
  path: string;
  line: number;
  subject: 'aliases' | 'tests' | 'set-up';
  /** It holds the files that the setting may apply to. */
  folder: string;
}
