import type { Expression, FunctionCode, Statement } from '../languages/constants.ts';
import { innerScope, type Scope, valueOfName } from './evaluation.ts';
import { invoke } from './library.ts';
import { memberOf } from './members.ts';
import type { Callable, Place, Value } from './value.ts';
import {
  choiceOf,
  copyFields,
  Fields,
  namedIn,
  optionsOf,
  positionalIn,
  Unknown,
} from './value.ts';

/** Functions and classes hold code, and so need the interpreter that makes them. */
export interface Interpreter {
  evaluate(node: Expression, scope: Scope): Value;
  run(statements: Statement[], scope: Scope): unknown;
  assign(target: Expression, value: Value, scope: Scope, declares: boolean): void;
}

/** Where a function or a class is written. */
export interface Source extends Place {
  name: string | undefined;
  lastLine: number;
}

/** A function of the repository. */
export interface Closure extends Callable {
  source: Source;
  /** The same for all closures of one function. */
  code: FunctionCode;
  decorators(): Value[];
  /** The defaults of its parameters. */
  defaults(): Value[];
  /** Arguments of which nothing is known but their types. */
  blanks(): Value[];
  boundTo(self: Value, parent?: Value): Closure;
  /** Set where a wrapper made it of another function. */
  wraps?: Value;
  /** The call that gave it, where it is the result of another function. */
  madeBy?: { maker: Closure; args: Value[] };
}

/** The origin of a parameter whose callers and type are unknown. */
export const PARAMETER = '(parameter)';

const DEEPEST_CALLS = 24;

export function isClosure(value: Value): value is Closure {
  return typeof value === 'function' && 'source' in value;
}

export function closureOf(
  code: FunctionCode & { line: number },
  outer: Scope,
  interpreter: Interpreter,
  name = code.name,
): Closure {
  const { evaluation, path } = outer;
  const source = { path, line: code.line, lastLine: code.lastLine, name };
  const inOuter = (node: Expression): Value => interpreter.evaluate(node, outer);
  let known: Value[] | undefined;
  const decorators = (): Value[] => {
    if (known) return known;
    known = [];
    known = (code.decorators ?? []).map(inOuter);
    // One that is followed may register the function, as `@app.get('/')` does.
    for (const decorator of known.flatMap(optionsOf))
      if (typeof decorator === 'function') decorator([made], source);
    return known;
  };
  const within = (scope: Scope): Closure => {
    const call: Callable = (args, at) => callClosure(closure, args, at, scope, interpreter);
    const closure: Closure = Object.assign(call, {
      source,
      code,
      decorators,
      defaults: () =>
        code.params.flatMap((node) => (node.is === 'assignment' ? [inOuter(node.value)] : [])),
      blanks: () =>
        code.params.map((node, at) =>
          node.is === 'assignment' ? undefined : blankOf(code.types?.[at], outer, source),
        ),
      boundTo(self: Value, parent?: Value) {
        const bound = innerScope(scope);
        bound.names.set('this', { value: self }).set('super', { value: parent });
        return within(bound);
      },
    });
    return closure;
  };
  const made = within(outer);
  evaluation.host?.onMade(made);
  return made;
}

function callClosure(
  closure: Closure,
  args: Value[],
  at: Place,
  outer: Scope,
  { assign, run }: Interpreter,
): Value {
  const { evaluation } = outer;
  const { host, callers } = evaluation;
  const given = callers.length < DEEPEST_CALLS && (host ? host.argumentsFor(closure, args) : args);
  if (!given) return new Unknown(at, '', args, closure);
  const { params, body, namedRest } = closure.code;
  const scope = innerScope(outer, []);
  callers.push(at);
  try {
    assign({ is: 'list', items: params, line: at.line }, positionalIn(given), scope, true);
    const named = copyFields(new Fields(), namedIn(args));
    for (const [name, value] of named)
      if (scope.names.has(name) && named.delete(name)) scope.names.set(name, { value });
    if (namedRest) scope.names.set(namedRest, { value: named });
    run(body, scope);
  } finally {
    callers.pop();
  }
  const result = choiceOf(scope.results);
  if (isClosure(result) && isWithin(result.source, closure.source)) {
    result.madeBy = { maker: closure, args };
    // Of several, as in `pipe(guard, () => …)`, the one that is written there is the handler.
    result.wraps ??=
      args.findLast((arg) => isClosure(arg) && !arg.source.name && arg.source.path === at.path) ??
      args.find((arg) => isClosure(arg) || (arg instanceof Unknown && arg.args.some(isClosure)));
  }
  return result;
}

export function isWithin(inner: Place, { path, line, lastLine }: Source): boolean {
  return inner.path === path && line <= inner.line && inner.line <= lastLine;
}

/**
 * Names a function after what holds it, also through a wrapper such as `list = guarded(() => …)`.
 */
export function christened(value: Value, name: string | undefined): Value {
  const inner =
    value instanceof Unknown ? value.args.at(-1) : isClosure(value) && (value.wraps ?? value);
  if (isClosure(inner) && name !== 'exports') inner.source.name ??= name;
  if (value instanceof Unknown) value.name ??= name;
  return value;
}

/** What can be told of a value from its written type alone. */
export function blankOf(type: string | undefined, scope: Scope, at: Place): Value {
  const { evaluation } = scope;
  const [first, ...rest] =
    /^[*&?]?([\w$.\\]+)(?:<.*>|\?| \| (?:None|undefined|null))?$/s
      .exec(type ?? '')?.[1]
      ?.split('.') ?? [];
  if (!first) return new Unknown(at, PARAMETER);
  const named = rest.reduce<Value>(
    (owner, key) => memberOf(owner, key, at, evaluation),
    valueOfName(first, scope, at),
  );
  if (named instanceof Fields && named.has(BLANK))
    return invoke(named.get(BLANK), [], at, evaluation);
  const origin = named instanceof Unknown ? named.origin : '';
  // The types of the language itself, and those that only a compiler sees, say nothing.
  return (
    evaluation.host?.valueOfType(origin, at) ??
    new Unknown(at, origin.includes('.') || /^[A-Z]/.test(origin) ? `${origin}()` : PARAMETER)
  );
}

/** Under this key a class has a function that makes an instance without running any code. */
export const BLANK = '(blank)';
