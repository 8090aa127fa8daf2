import type { ConstantsProgram } from '../languages/constants.ts';
import type { Tree } from '../languages/resolver.ts';
import type { Fields, Unknown, Value } from './value.ts';

/** A source file's program, or the content of a data file. */
export type Content = { program: ConstantsProgram } | { data: unknown };

/** All that the evaluator can see of a repository. */
export interface Files {
  tree: Tree;
  /** The file of the repository that an import means. */
  resolve(from: string, specifier: string): string | undefined;
  /** Undefined for a file that cannot be read. */
  read(path: string): Content | undefined;
}

/** The state of one evaluation, which starts at one file and follows its imports. */
export interface Evaluation {
  files: Files;
  /** The folder in which the code would be started. */
  cwd: string;
  /** The `module` object of each file that has been started. */
  modules: Map<string, Fields>;
  /** The results of the calls that could not be followed, in order. */
  unknownCalls: Unknown[];
  /** The number of unknown conditions on which the present step depends. */
  doubts: number;
  stepsLeft: number;
  callsLeft: number;
}

/** An import is followed only once its name is used. */
export type Binding = { value: Value } | { load: () => Value };

export interface Scope {
  evaluation: Evaluation;
  path: string;
  names: Map<string, Binding>;
  outer?: Scope;
  /** What the function around it may return. */
  results: Value[];
}

export function innerScope(outer: Scope, results = outer.results): Scope {
  return { ...outer, names: new Map(), outer, results };
}

export function bindingOf(scope: Scope | undefined, name: string): Binding | undefined {
  return scope && (scope.names.get(name) ?? bindingOf(scope.outer, name));
}

/** Ends an evaluation that takes too long. Steps are counted, so that every machine agrees. */
export function spend(evaluation: Evaluation, steps = 1): void {
  evaluation.stepsLeft -= steps;
  if (evaluation.stepsLeft < 0) throw new RangeError('The evaluation takes too many steps.');
}

/** Whether an error says only that a limit was reached, or that a pattern is malformed. */
export function isGivingUp(error: unknown): boolean {
  return error instanceof RangeError || error instanceof SyntaxError;
}

/** Runs code that may or may not run. What it overwrites stays possible. */
export function inDoubt<Result>(evaluation: Evaluation, work: () => Result): Result {
  evaluation.doubts += 1;
  const result = work();
  evaluation.doubts -= 1;
  return result;
}
