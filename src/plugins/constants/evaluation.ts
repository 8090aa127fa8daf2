import { firstOf } from '../../base/collections.ts';
import type { ConstantsProgram, Expression } from '../languages/constants.ts';
import type { Tree } from '../languages/resolver.ts';
import type { ClassValue } from './classes.ts';
import type { Closure } from './closures.ts';
import type { Binding, Callable, Place, Value } from './value.ts';
import { boundValue, Fields, Unknown } from './value.ts';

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

/** What it takes to follow an application, and not just a config. */
export interface Host {
  /** What another file declares under a name that this one never imports. */
  declared(name: string, from: string): Binding | undefined;
  /** A package of the repository, in a language that imports whole folders. */
  folderAt(specifier: string, from: string): Value;
  /** The stand-in for a function of an installed package. */
  functionAt(origin: string): Callable | undefined;
  /** What installed code hands back of the application's own, such as a setting. */
  constantAt(origin: string): Value;
  /** The stand-in for a value of an installed type. */
  valueOfType(origin: string, at: Place): Value;
  /** What to run a call with. Undefined for one that is not followed, and gives an unknown. */
  argumentsFor(closure: Closure, args: Value[]): Value[] | undefined;
  onMade(code: Closure | ClassValue): void;
  onUnknownCall(call: Unknown): void;
}

/** Sees what the code does with its values, as it is followed. */
export interface Observer {
  /** Gives what to call. */
  onCall(node: Extract<Expression, { is: 'call' }>, callee: Value, args: Value[], at: Place): Value;
  onOperation(operator: string, operands: Value[]): void;
  /** For an assignment that declares nothing. */
  onAssignment(target: Expression, value: Value, scope: Scope): void;
}

/** The state of one evaluation, which starts at one file and follows its imports. */
export interface Evaluation {
  files: Files;
  host?: Host;
  observer?: Observer;
  /** What one name of an import means. */
  importName(specifier: string, name: string, at: Place): Value;
  /** The folder in which the code would be started. */
  cwd: string;
  /** The `module` object of each file that has been started. */
  modules: Map<string, Fields>;
  /** The results of the calls that could not be followed, in order. */
  unknownCalls: Unknown[];
  /** The number of unknown conditions on which the present step depends. */
  doubts: number;
  /** To be run when the innermost of those conditions ends. */
  afterDoubt: (() => void)[];
  stepsLeft: number;
  /** The places of the calls that are under way, the outermost first. */
  callers: Place[];
}

export interface Scope {
  evaluation: Evaluation;
  path: string;
  names: Map<string, Binding>;
  /** Modules and classes whose names are in scope too. */
  opened?: Binding[] | undefined;
  outer?: Scope;
  /** What the function around it may return. */
  results: Value[];
}

export function innerScope(outer: Scope, results = outer.results): Scope {
  return { ...outer, names: new Map(), opened: undefined, outer, results };
}

export function bindingOf(scope: Scope | undefined, name: string): Binding | undefined {
  return scope && (ownBinding(scope, name) ?? bindingOf(scope.outer, name));
}

export function ownBinding({ names, opened = [] }: Scope, name: string): Binding | undefined {
  return (
    names.get(name) ??
    firstOf(opened.map(boundValue), (holder) =>
      holder instanceof Fields && holder.has(name) ? { load: () => holder.get(name) } : undefined,
    )
  );
}

/** The value of a name. One that nothing declares is a global, or comes from a package. */
export function valueOfName(name: string, scope: Scope, at: Place): Value {
  const binding = bindingOf(scope, name) ?? scope.evaluation.host?.declared(name, scope.path);
  if (binding) return boundValue(binding);
  return name === 'undefined'
    ? undefined
    : new Unknown(at, scope.evaluation.host ? lastPartOf(name) : name);
}

/** `Route` for `Illuminate\Routing\Route`. */
export function lastPartOf(qualified: string): string {
  return qualified.slice(qualified.search(/[^\\:]*$/));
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
  const outer = evaluation.afterDoubt;
  evaluation.afterDoubt = [];
  evaluation.doubts += 1;
  try {
    return work();
  } finally {
    const undoings = evaluation.afterDoubt;
    evaluation.doubts -= 1;
    evaluation.afterDoubt = outer;
    for (const undo of undoings) undo();
  }
}
