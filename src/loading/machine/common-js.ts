import type { ImportStep } from '../../plugins/languages/load-program.ts';
import type { Place } from '../early-read.ts';
import { scopeWith } from './evaluate-definitions.ts';
import type { Frame, ModuleSystem } from './frame.ts';
import { runningModule, runSteps } from './frame.ts';
import { findMember, setMember } from './members.ts';
import { forgetEarlyTake, noteEarlyTake } from './outdated-exports.ts';
import { noteDependency, noteMiss, release, unsetValue } from './reads.ts';
import type { Binding, Module, Thing, Value } from './values.ts';
import { newThing, UNKNOWN } from './values.ts';

/** `require` runs a module on the spot, and gives whatever it has exported so far. */
export const commonJs: ModuleSystem = {
  prepare(frame) {
    const { module, region } = frame;
    const exports = newThing(region, { module });
    setMember(module.self, 'exports', exports, 1, frame);
    module.scope.parent = scopeWith(
      { module: module.self, exports, this: exports },
      { ...frame, scope: { bindings: new Map() } },
    );
    declareTopLevel(frame);
  },

  runImport: runScriptImport,
  readGlobal: () => UNKNOWN,

  readMissing(holder, name, line, frame) {
    const { module } = holder;
    // What a module asks of its own exports, before it has set them, is often meant as a test.
    const isOwn = module === frame.module && runningModule(frame) === module;
    if (!module || holder === module.self || isOwn || name in Object.prototype) return UNKNOWN;
    if (module.state === 'loaded' && exportsOf(module).value === holder) return UNKNOWN;
    forgetEarlyTake(holder, frame);
    return unsetValue({ name, line, findSetter: () => setterOf(module, holder, name) }, frame);
  },
};

function exportsOf({ self }: Module): Binding {
  return self.members.get('exports') ?? { value: UNKNOWN, line: 1, region: self.region };
}

/** Where the finished module has set a name that `early`, its exports at the time, did not have. */
function setterOf(module: Module, early: Thing, name: string): Place | undefined {
  const { value: exports = UNKNOWN, line } = exportsOf(module);
  const member = exports.kind === 'thing' ? exports.members.get(name) : undefined;
  if (member) return { path: module.path, line: member.line || line };
  return exports !== early && findMember(exports, name) ? { path: module.path, line } : undefined;
}

export function declareTopLevel(frame: Frame): void {
  const { module, region } = frame;
  for (const declared of module.program?.declared ?? []) {
    if (module.scope.bindings.has(declared.name)) continue;
    module.scope.bindings.set(declared.name, {
      value: undefined,
      line: declared.line,
      region,
      declared: { ...declared, module },
    });
  }
  runSteps(module.program?.hoisted ?? [], frame);
}

/** An `import` statement or a `require`, in either kind of JavaScript module. */
export function runScriptImport(step: ImportStep, frame: Frame): Value {
  const { machine } = frame;
  const path = machine.world.targetOf(frame.module.path, step);
  if (path === undefined) return UNKNOWN;
  const target = machine.moduleAt(path);
  // Only the entry has no siblings that run while it waits.
  if (step.form === 'awaited' && frame.caller) machine.isOrderInDoubt = true;
  machine.load(target, frame, step.line);
  if (!target.program) return { kind: 'unknown', origin: path };

  const wanted = step.form === 'static' ? 'es' : 'commonjs';
  if (target.program.system === wanted && step.form !== 'awaited')
    return wanted === 'es' ? UNKNOWN : takeExports(target, step, frame);
  // What one system sees of an unfinished module of the other depends on the tool that joins them.
  release(newThing(frame.region, { module: target }), step.line, frame);
  return UNKNOWN;
}

function takeExports(target: Module, { line }: ImportStep, frame: Frame): Value {
  const { value: exports = UNKNOWN } = exportsOf(target);
  noteDependency(target, frame);
  if (target.state !== 'loading' || exports.kind !== 'thing' || target === frame.module)
    return exports;
  // Whatever it has put in the place of its first exports is still being filled.
  exports.module = target;
  const findSetter = (): Place | undefined => {
    const { value, line: replacedAt } = exportsOf(target);
    return value === exports ? undefined : { path: target.path, line: replacedAt };
  };
  noteEarlyTake(exports, noteMiss({ name: 'module.exports', line, findSetter }, frame));
  return exports;
}
