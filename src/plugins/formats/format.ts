import type { Tree } from '../languages/resolver.ts';

/** A file that another names. `how` picks the rule by which it is found. */
export interface Reference {
  how: 'url' | 'module' | 'stylesheet' | 'template' | 'static' | 'schema' | 'schema-id' | 'proto';
  target: string;
  offset: number;
  /** Of a module: the names that are taken. Absent means all of it. */
  names?: string[];
}

/** A kind of file that is no source code, and yet pulls in other files. */
export interface Format {
  /** Tells its cached references from those of another format. */
  id: string;
  paths: RegExp;
  referencesIn(text: string): Reference[];
}

/** What it takes to find the file that a reference means. */
export interface Finder {
  tree: Tree;
  /** As a script in the place of `from` would import it: through aliases and packages. */
  asImport(from: string, specifier: string): string | undefined;
  /** The files whose path is this one, or ends in `/` and this one. */
  endingIn(path: string): string[];
  /** The packages of the repository, by name. */
  packageNamed(name: string): { folder: string; manifest: Record<string, unknown> } | undefined;
  /** The schemas that give themselves this `$id`. */
  withId(id: string): string[];
}
