// A source file, cut down to what the evaluator of constants (`plugins/constants/`) can follow.

/** From one offset in the file's text up to another. */
export type Span = [start: number, end: number];

/** A spread has no key. */
export interface Property {
  key?: Expression;
  value: Expression;
  span?: Span;
}

export interface FunctionCode {
  params: Expression[];
  body: Statement[];
  lastLine: number;
  name?: string | undefined;
  /** Of each parameter, as it is written. */
  types?: string[] | undefined;
  /** The parameter that takes the named arguments which no other does. */
  namedRest?: string | undefined;
  decorators?: Expression[] | undefined;
  /** The type of a method that is declared outside it. */
  receiver?: string | undefined;
  /** Set where it is called as a method of its first parameter. */
  isExtension?: boolean | undefined;
  isAsync?: boolean | undefined;
}

export interface MemberCode {
  /** A constructor is called `constructor` in every language. */
  name: string;
  line: number;
  value?: Expression | undefined;
  type?: string | undefined;
  /** Those of a method are in its function. */
  decorators?: Expression[] | undefined;
  isPrivate?: boolean | undefined;
}

export interface ClassCode {
  name: string;
  bases: Expression[];
  /** Also annotations, attributes, and the calls in a Ruby class's body. */
  decorators: Expression[];
  members: MemberCode[];
  lastLine: number;
  isAbstract?: boolean | undefined;
  /** Set where its code names its members without `this`. */
  isScope?: boolean | undefined;
}

/** A name, a member, a list or an object also stands for what is assigned to. */
export type Expression = { line: number } & (
  | { is: 'literal'; value?: string | number | boolean | null }
  | { is: 'pattern'; source: string; flags: string }
  | { is: 'name'; name: string }
  | { is: 'template'; parts: Expression[] }
  | { is: 'list'; items: Expression[] }
  | { is: 'spread'; of: Expression }
  /** `isNamed` marks the named arguments of a call. */
  | { is: 'object'; properties: Property[]; isNamed?: true }
  | { is: 'member'; of: Expression; key: Expression }
  /** `isDropped` marks a statement of its own that is not awaited. */
  | { is: 'call'; callee: Expression; args: Expression[]; isAwaited?: true; isDropped?: true }
  | ({ is: 'function' } & FunctionCode)
  | ({ is: 'class' } & ClassCode)
  /** The operator `?` stands for any syntax that is not followed, with its parts. */
  | { is: 'operation'; operator: string; operands: Expression[] }
  | { is: 'conditional'; test: Expression; yes: Expression; no: Expression }
  /** As a target, `value` is the default. */
  | { is: 'assignment'; target: Expression; value: Expression }
  | { is: 'opaque' }
);

export type Statement =
  | { is: 'evaluate' | 'return'; value: Expression }
  | { is: 'declare'; target: Expression; value: Expression }
  /** Its value is worked out when the name is first used. */
  | { is: 'defer'; name: string; value: Expression }
  | { is: 'block'; body: Statement[] }
  | { is: 'if'; test: Expression; yes: Statement[]; no: Statement[] }
  | { is: 'each'; target: Expression; of: Expression; body: Statement[] }
  /** Ends a turn of a loop, or a case of a switch. */
  | { is: 'skip' }
  /** `names` lead from each local name to the imported one, or to `*`. A local `*` takes all. */
  | { is: 'import'; specifier: string; names: [string, string][]; line: number; span: Span }
  /** Every name of the top level is exported. */
  | { is: 'export all' }
  /** `*` passes on all the names of `value`. */
  | { is: 'export'; name: string; value: Expression };

export type ConstantsProgram = Statement[];

export function awaited(node: Expression): Expression {
  return node.is === 'call' ? { ...node, isAwaited: true } : node;
}

/** For an expression that is a statement. */
export function dropped(node: Expression): Expression {
  return node.is === 'call' && !node.isAwaited ? { ...node, isDropped: true } : node;
}
