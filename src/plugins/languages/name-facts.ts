// In most compiled and autoloaded languages a file names a class, and the language finds the file
// that declares it. These are the facts that it takes.

/** The first mention of a name in one scope of a file. */
export interface Reference {
  name: string;
  line: number;
  /** What surrounds the mention, in a form that its language chooses. */
  scope?: string;
  /** Set where nothing of it runs, as with an import that only a comment needs. */
  isUnused?: true;
}

export interface DeclaredName {
  /** With its namespace. */
  name: string;
  line: number;
  /**
   * `abstract`: code that holds one runs some implementation. `hollow`: it only gives
   * its name to what is declared inside.
   */
  role?: 'abstract' | 'hollow';
  /** What it extends or implements. These mentions are not among the file's `uses`. */
  bases?: Reference[];
  /** Its methods, where the language goes by them. */
  members?: string[];
}

/** Brings a name into scope under `as`, or else all the names below `path`. */
export interface Opening {
  path: string;
  as?: string;
  /** Set where it also counts in other files. */
  isShared?: true;
}

export interface NameFacts {
  declares: DeclaredName[];
  uses: Reference[];
  opens: Opening[];
  /** The first line that looks like a test's request to its own application. */
  requestLine?: number;
}
