// What a script says that only a framework, a compiler or a test runner gives a meaning.

/** Each has names of its own. A `binding` is a value or a type. */
export type Namespace = 'binding' | 'component' | 'layout' | 'middleware';

/** A use of a name that the file neither declares nor imports. */
export interface FreeName {
  space: Namespace;
  /** Of a component, in PascalCase. */
  name: string;
  line: number;
  asType?: true;
}

export interface ToolRequests {
  /** The modules that it has a test runner replace, without saying by what. */
  mocks: { specifier: string; line: number }[];
  /** Set where it has every module replaced. */
  automock?: true;
  /** Set where the file holds JSX. */
  jsx?: {
    /** The first line of each outermost element. */
    lines: number[];
    /** From comments such as `@jsxImportSource preact`, by the word after the `@`. */
    pragmas: Record<string, string>;
    /** The imports, among which is the function that classic JSX calls. */
    imports: { local: string; specifier: string; name: string }[];
  };
}

/** The literal parts of a config. Whatever is computed is left out. */
export interface LiteralSettings {
  /** The default export, or what is passed to the function that makes it. */
  exported?: unknown;
  /** Each call of something imported, with its first argument. */
  calls: { specifier: string; options?: unknown }[];
  /** What a declaration file says is in scope everywhere, and where it comes from. */
  globals: { space: Namespace; name: string; specifier: string; exported: string }[];
}
