// A source file, cut down to what the evaluator of constants (`plugins/constants/`) can follow.

/** From one offset in the file's text up to another. */
export type Span = [start: number, end: number];

/** A spread has no key. */
export interface Property {
  key?: Expression;
  value: Expression;
  span: Span;
}

/** A name, a member, a list or an object also stands for what is assigned to. */
export type Expression = { line: number } & (
  | { is: 'literal'; value?: string | number | boolean | null }
  | { is: 'pattern'; source: string; flags: string }
  | { is: 'name'; name: string }
  | { is: 'template'; parts: Expression[] }
  | { is: 'list'; items: Expression[] }
  | { is: 'spread'; of: Expression }
  | { is: 'object'; properties: Property[] }
  | { is: 'member'; of: Expression; key: Expression }
  | { is: 'call'; callee: Expression; args: Expression[] }
  | { is: 'function'; params: Expression[]; body: Statement[] }
  | { is: 'operation'; operator: string; operands: Expression[] }
  | { is: 'conditional'; test: Expression; yes: Expression; no: Expression }
  /** As a target, `value` is the default. */
  | { is: 'assignment'; target: Expression; value: Expression }
  | { is: 'opaque' }
);

export type Statement =
  | { is: 'evaluate' | 'return'; value: Expression }
  | { is: 'declare'; target: Expression; value: Expression }
  | { is: 'block'; body: Statement[] }
  | { is: 'if'; test: Expression; yes: Statement[]; no: Statement[] }
  | { is: 'each'; target: Expression; of: Expression; body: Statement[] }
  /** Ends a turn of a loop, or a case of a switch. */
  | { is: 'skip' }
  /** `names` lead from each local name to the imported one, or to `*`. */
  | { is: 'import'; specifier: string; names: [string, string][]; line: number; span: Span }
  /** `*` passes on all the names of `value`. */
  | { is: 'export'; name: string; value: Expression };

export type ConstantsProgram = Statement[];
