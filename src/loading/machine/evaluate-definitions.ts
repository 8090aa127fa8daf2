import type { ClassStep, FunctionStep, Step } from '../../plugins/languages/load-program.ts';
import type { Frame } from './frame.ts';
import { inScope, runSteps } from './frame.ts';
import { BASE } from './invoke.ts';
import { findMember, setMember } from './members.ts';
import { insistOnExports } from './outdated-exports.ts';
import { insistOn } from './reads.ts';
import type { Binding, Closure, Scope, Thing, Value } from './values.ts';
import { findBinding, newThing, UNKNOWN } from './values.ts';

export function closureOf(code: FunctionStep, frame: Frame): Closure {
  const scope = frame.scope.isClassBody ? (frame.scope.parent ?? frame.scope) : frame.scope;
  const written = Object.entries(code.defaults ?? {});
  const defaults = new Map(
    written.map(([name, value]) => [name, frame.machine.evaluate(value, frame)]),
  );
  return { code, scope, module: frame.module, defaults };
}

export function defineFunction(code: FunctionStep, frame: Frame): Thing {
  const defined = newThing(frame.region, { closure: closureOf(code, frame) });
  if (!code.isArrow) setMember(defined, 'prototype', newThing(frame.region), 0, frame);
  return defined;
}

export function defineClass(
  { name, base: written, methods, fields, statics }: ClassStep,
  frame: Frame,
): Value {
  const { region, machine } = frame;
  const base = written && machine.evaluate(written, frame);
  if (base) insistOn(base, frame);
  if (base?.kind === 'thing' && written && 'line' in written)
    insistOnExports(base, written.line, frame);
  const type = newThing(region, { parents: base ? [base] : [] });
  const prototype = newThing(region, {
    parents: base ? [findMember(base, 'prototype') ?? UNKNOWN] : [],
  });
  setMember(type, 'prototype', prototype, 0, frame);

  const scope = scopeWith({ [name ?? '']: type, [BASE]: base ?? UNKNOWN, this: type }, frame);
  return inScope(scope, frame, () => {
    type.fields = closureOf(fields, frame);
    for (const [key, method] of methods)
      setMember(prototype, key, machine.evaluate(method, frame), 0, frame);
    runSteps(statics, frame);
    return type;
  });
}

export function definePythonClass(
  bases: readonly Step[],
  body: readonly Step[],
  frame: Frame,
): Value {
  const parents = bases.map((base) => frame.machine.evaluate(base, frame));
  const type = newThing(frame.region, { parents, isPythonClass: true });
  const parent = scopeWith(
    { [BASE]: newThing(frame.region, { parents, isPythonClass: true }) },
    frame,
  );
  inScope({ bindings: type.members, parent, isClassBody: true }, frame, () =>
    runSteps(body, frame),
  );
  return type;
}

/** `super`, or `super.name`. */
export function readBase(name: string | undefined, frame: Frame): Value {
  const base = findBinding(frame.scope, BASE)?.value ?? UNKNOWN;
  if (name === undefined) return base;
  const self = findBinding(frame.scope, 'this')?.value;
  const isOnClass =
    (base.kind === 'thing' && base.isPythonClass) || (self?.kind === 'thing' && self.fields);
  return findMember(isOnClass ? base : (findMember(base, 'prototype') ?? UNKNOWN), name) ?? UNKNOWN;
}

export function scopeWith(values: Record<string, Value>, { scope: parent, region }: Frame): Scope {
  const bindings = Object.entries(values).map(([name, value]): [string, Binding] => [
    name,
    { value, line: 0, region },
  ]);
  return { parent, bindings: new Map(bindings) };
}
