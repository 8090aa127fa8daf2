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

/** A name that a declaration file says is in scope everywhere, and where it comes from. */
export interface DeclaredGlobal {
  space: Namespace;
  name: string;
  specifier: string;
  exported: string;
}
