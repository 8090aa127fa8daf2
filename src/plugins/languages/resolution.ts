/** At least one of the two is set. */
export interface Located {
  /** What runs. */
  file?: string | undefined;
  /** What the compiler reads in its place: a declaration file, or TypeScript of the same name. */
  declaration?: string | undefined;
}

export type Resolution =
  | ({
      outcome: 'found';
      wrongCase?: true;
      /** Python: the imported name is itself this module. */
      module?: string;
      /** Python: the packages around it, which load first. */
      parents?: string[];
    } & Located)
  /**
   * A glob's matches, a Go package's files, or a module's variants for several platforms. Never the
   * importer.
   */
  | { outcome: 'several'; files: string[] }
  /** `undeclared` is set where nothing says that it is a package, with any files that it may be. */
  | { outcome: 'external'; undeclared?: string[] }
  | { outcome: 'unresolved'; reason: string };

export const EXTERNAL: Resolution = { outcome: 'external' };

export function unresolved(reason: string): Resolution {
  return { outcome: 'unresolved', reason };
}
