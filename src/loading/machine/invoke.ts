import type { FunctionStep } from '../../plugins/languages/load-program.ts';
import type { Frame } from './frame.ts';
import { runSteps } from './frame.ts';
import { findMember, readStoredMember } from './members.ts';
import { insistOnExports, useOutdatedExports } from './outdated-exports.ts';
import { insistOn, release } from './reads.ts';
import type { Closure, Value } from './values.ts';
import { newScope, newThing, UNDEFINED, UNKNOWN } from './values.ts';

export interface Arguments {
  /** What stands before the dot. */
  self?: Value | undefined;
  positional: Value[];
  named?: Map<string, Value> | undefined;
  /** Set where it is not known which value goes to which parameter. */
  areHidden?: boolean | undefined;
  line: number;
}

/** The hidden name under which a method finds the base of its class. */
export const BASE = '(base)';

export function invoke(callee: Value, args: Arguments, frame: Frame): Value {
  insistOn(callee, frame);
  if (callee.kind === 'thing') {
    if (callee.closure) return runClosure(callee.closure, args, frame);
    if (callee.isPythonClass) return instantiate(callee, args, frame);
    insistOnExports(callee, args.line, frame);
  }
  return callUnknown(callee, args, frame);
}

/** `new` in JavaScript, or a call of a class in Python. */
export function instantiate(type: Value, args: Arguments, frame: Frame): Value {
  if (type.kind !== 'thing' || !(type.closure || type.fields || type.isPythonClass))
    return invoke(type, args, frame);
  const prototype = type.isPythonClass ? type : (type.members.get('prototype')?.value ?? UNKNOWN);
  const self = newThing(frame.region, { parents: [prototype] });
  initialize(type, { ...args, self }, frame);
  return self;
}

/** Runs the constructor of a class on `args.self`. */
export function initialize(type: Value, args: Arguments, frame: Frame): void {
  if (type.kind === 'thing' && type.isPythonClass) {
    invoke(findMember(type, '__init__') ?? UNKNOWN, args, frame);
  } else if (type.kind === 'thing' && type.fields) {
    const prototype = type.members.get('prototype')?.value;
    const own =
      prototype?.kind === 'thing' ? prototype.members.get('constructor')?.value : undefined;
    const [base] = type.parents;
    if (!own && base) initialize(base, args, frame);
    runClosure(type.fields, { ...args, positional: [] }, frame);
    if (own) invoke(own, args, frame);
  } else invoke(type, args, frame);
}

export function readMember(
  holder: Value,
  name: string | undefined,
  line: number,
  frame: Frame,
): Value {
  const member = readStoredMember(holder, name, line, frame);
  if (member.kind !== 'thing' || !member.closure?.code.isGetter) return member;
  // On the class itself, a Python property is only an object.
  if (holder.kind === 'thing' && holder.isPythonClass) return UNKNOWN;
  return runClosure(member.closure, { self: holder, positional: [], line }, frame);
}

function callUnknown(callee: Value, { positional, named, line }: Arguments, frame: Frame): Value {
  const given = [...positional, ...(named?.values() ?? [])];
  for (const value of given) {
    release(value, line, frame);
    if (value.kind === 'thing') useOutdatedExports(value, frame);
  }
  const handsOverCode = given.some((value) => value.kind === 'thing' && value.closure);
  if (callee.kind === 'unknown' && callee.origin && handsOverCode)
    frame.machine.wanted.add(callee.origin);
  return UNKNOWN;
}

function runClosure(closure: Closure, args: Arguments, caller: Frame): Value {
  const { machine } = caller;
  if (!machine.mayFollow(closure, caller)) return callUnknown(UNKNOWN, args, caller);
  const { code } = closure;
  // What an async function throws becomes a rejection, which someone may handle.
  const region = code.isAsync ? machine.newRegion() : caller.region;
  const scope = newScope(closure.scope, code.locals, region);
  for (const [name, value] of parameterValues(closure, args))
    scope.bindings.set(name, { value, line: 0, region });

  const frame: Frame = {
    machine,
    module: closure.module,
    scope,
    region,
    isCaught: caller.isCaught,
    caller: { frame: caller, line: args.line },
    closure,
  };
  runSteps(code.body, frame);
  return code.isAsync ? UNKNOWN : (frame.result ?? UNKNOWN);
}

function parameterValues({ code, defaults, module }: Closure, args: Arguments): [string, Value][] {
  const { self, named, areHidden } = args;
  const positional = [...receiverFor(code, self), ...args.positional];
  const absent = module.program?.system === 'python' ? UNKNOWN : UNDEFINED;
  const values = code.params.map((name, at): [string, Value] => {
    const isReceiver = at < positional.length - args.positional.length;
    if ((areHidden && !isReceiver) || module.volatile.has(name)) return [name, UNKNOWN];
    return [name, positional[at] ?? named?.get(name) ?? defaults?.get(name) ?? absent];
  });
  return code.isArrow ? values : [...values, ['this', self ?? UNKNOWN]];
}

/** What Python puts before the arguments of a method. A function of a module is none. */
function receiverFor({ receives }: FunctionStep, self: Value | undefined): Value[] {
  if (!receives || self?.kind !== 'thing' || self.module) return [];
  if (receives === 'class') return [self.isPythonClass ? self : (self.parents[0] ?? UNKNOWN)];
  return self.isPythonClass ? [] : [self];
}
