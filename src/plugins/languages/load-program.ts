// What a file does as it loads, in a small language of its own that JavaScript and Python are both
// translated into. It keeps the order of evaluation, names and calls, and drops all arithmetic.
// `src/loading/` runs it.

export type Constant = string | number | boolean | null | undefined;

export interface FunctionStep {
  do: 'function';
  params: string[];
  /**
   * Evaluated when the function is defined, as Python does. JavaScript's are a part of the body.
   */
  defaults?: Record<string, Step>;
  /** The other names that it declares. */
  locals: string[];
  body: Step[];
  /** Set for an arrow function, which has no `this` of its own. */
  isArrow?: true;
  isAsync?: true;
  /** What Python passes first when it is called as a method. */
  receives?: 'instance' | 'class';
  /** Set where reading the property calls it. */
  isGetter?: true;
}

export interface ImportStep {
  do: 'import';
  specifier: string;
  line: number;
  /**
   * `static` is an ES statement, whose names are listed with the program, and `awaited` is
   * `await import()`. `require` gives the exports. Python's `import a.b` gives the `package` a or
   * with `as` the `module` b, and `from` takes a `name`, which may be `*`.
   */
  form: 'static' | 'awaited' | 'require' | 'package' | 'module' | 'name';
  name?: string;
}

export interface CallStep {
  do: 'call';
  callee: Step;
  args: Step[];
  named?: Record<string, Step>;
  line: number;
  isNew?: true;
  /** Set where a spread hides which argument goes where. */
  hasSpread?: true;
}

export interface MemberStep {
  do: 'member';
  of: Step;
  /** Absent where it is computed. */
  name?: string | undefined;
  line: number;
}

/** A JavaScript class. `statics` run with the class as `this`, and `fields` for each instance. */
export interface ClassStep {
  do: 'class';
  name?: string | undefined;
  base?: Step | undefined;
  methods: [name: string, value: Step][];
  fields: FunctionStep;
  statics: Step[];
}

/** Every step gives a value, as an expression does. */
export type Step =
  | { do: 'constant'; value?: Constant }
  /** Runs its parts, and gives something of which nothing is known. */
  | { do: 'unknown'; parts?: Step[] }
  /** Like `unknown`, for code that takes a value apart and so fails on `undefined`. */
  | { do: 'unpack'; value: Step }
  /** Gives the value, for code that is prepared to find it `undefined`. */
  | { do: 'probe'; value: Step }
  /** JavaScript's `typeof`, which is a probe too. */
  | { do: 'typeOf'; value: Step }
  | { do: 'read'; name: string; line: number }
  | { do: 'assign'; name: string; value: Step; line: number }
  | MemberStep
  | { do: 'setMember'; of: Step; name?: string | undefined; value: Step; line: number }
  | { do: 'object'; members: [name: string, value: Step, line: number][]; isOpen?: true }
  | { do: 'list'; items: Step[] }
  | FunctionStep
  | CallStep
  | ClassStep
  /** A Python class: the names that its body assigns become its members. */
  | { do: 'classBody'; bases: Step[]; body: Step[] }
  /** The base class, or one of its members. */
  | { do: 'super'; name?: string | undefined }
  /**
   * A type that is evaluated only under some settings. `isOptional` is set where `undefined` does
   * no harm.
   */
  | { do: 'annotation'; value: Step; isOptional?: true }
  /** Gives the value of the last step. */
  | { do: 'block'; locals?: string[]; body: Step[] }
  | { do: 'if'; test: Step; yes: Step; no?: Step | undefined }
  | { do: 'not'; value: Step }
  | { do: 'equals'; left: Step; right: Step }
  | { do: 'and' | 'or'; left: Step; right: Step }
  /** Runs the body for each item, with the item under the name `ITEM`. */
  | { do: 'each'; over: Step; body: Step }
  /** Code that may or may not run. With `isCaught`, a handler expects it to fail. */
  | { do: 'maybe'; body: Step; isCaught?: boolean }
  | { do: 'return'; value: Step }
  | { do: 'throw'; value: Step }
  | { do: 'await'; value: Step }
  | ImportStep;

/** A name as another module offers it. `*` is that whole module. */
export interface Borrowed {
  specifier: string;
  name: string;
}

/**
 * A name of a JavaScript module's top level. Read too early, a `var` gives `undefined` and the
 * others throw.
 */
export interface TopLevelName {
  name: string;
  kind: 'function' | 'class' | 'lexical' | 'var';
  line: number;
}

export interface LoadProgram {
  system: 'es' | 'commonjs' | 'python';
  body: Step[];
  /** Runs before the module starts, since its functions can be called by then. */
  hoisted?: Step[];
  declared?: TopLevelName[];
  /** By local name. */
  imports?: [local: string, source: Borrowed][];
  /** From each exported name to a local one, or to another module's. */
  exports?: [name: string, source: string | Borrowed][];
  /** The specifiers of `export *`. */
  stars?: string[];
  /** Names that can change behind our back, so that nothing is concluded from their values. */
  volatile: string[];
  /**
   * Python: the imported names that only plain `annotations` use, and those that must be `kept` for
   * what no step shows.
   */
  importUses?: [local: string, use: 'annotations' | 'kept'][];
  /** Python: the names that are bound under `if TYPE_CHECKING:`, which never runs. */
  typeOnly?: [name: string, line: number][];
  /** Set where it may define names in ways that are not followed. */
  isOpen?: true;
  /** Set where it replaces modules, so that an import may load something else. */
  mocksModules?: true;
  /** Set where it asks whether it was started as a program. */
  isScript?: true;
}

export const ITEM = '(item)';
export const UNKNOWN_STEP: Step = { do: 'unknown' };

export function unknownAfter(parts: Step[]): Step {
  const active = parts.filter((part) => part !== UNKNOWN_STEP && part.do !== 'constant');
  return active.length > 0 ? { do: 'unknown', parts: active } : UNKNOWN_STEP;
}

export function block(body: Step[], locals: string[] = []): Step {
  if (locals.length > 0) return { do: 'block', locals, body };
  return body.length === 1 && body[0] ? body[0] : { do: 'block', body };
}

export function maybe(...body: Step[]): Step {
  return { do: 'maybe', body: block(body) };
}

/**
 * Evaluates `value` once, for steps that refer to it several times. `place` makes its hidden name
 * unique.
 */
export function withValue(value: Step, place: number, use: (held: Step) => Step[]): Step {
  const name = `(value at ${place})`;
  return block(
    [{ do: 'assign', name, value, line: 0 }, ...use({ do: 'read', name, line: 0 })],
    [name],
  );
}
