import { firstOf } from '../../base/collections.ts';
import type { Place } from '../early-read.ts';
import type { Frame } from './frame.ts';
import { runningModule, store } from './frame.ts';
import { insistOn, noteDependency, noteMiss, release, tolerate } from './reads.ts';
import type { Binding, Value } from './values.ts';
import { findBinding, UNKNOWN } from './values.ts';

export function readName(name: string, line: number, frame: Frame): Value {
  const binding = findBinding(frame.scope, name);
  const { path, scope } = frame.module;
  if (!binding || binding === scope.bindings.get(name)) frame.machine.world.onRead?.(path, name);
  if (!binding) return frame.machine.systemOf(frame.module).readGlobal(name, line, frame);
  return readBinding(binding, name, line, frame);
}

/** `name` is what the reading code calls it. */
export function readBinding(
  { value, declared }: Binding,
  name: string,
  line: number,
  frame: Frame,
): Value {
  if (!declared) return value ?? UNKNOWN;
  const { module, kind } = declared;
  const isOwn = module === frame.module;
  const isCompiled = frame.machine.world.settingsOf(frame.module.path).isCompiled && !isOwn;
  if (kind !== 'function' || isCompiled) noteDependency(module, frame);
  // Compiled to CommonJS, not even a function exists before its module has started.
  if (value && !(isCompiled && module.state === 'waiting')) return value;
  const isOwnVar = kind === 'var' && isOwn && runningModule(frame) === module;
  if (isOwnVar && module.volatile.has(declared.name)) return UNKNOWN;
  const findSetter = (): Place => ({ path: module.path, line: declared.line });
  const read = noteMiss(
    { name, line, findSetter, throwsAtOnce: kind !== 'var' && !isCompiled },
    frame,
  );
  read.isOfClass = kind === 'class';
  // Code that reads its own `var` too early usually means to.
  read.countsOnlyIfFatal = isOwnVar;
  return { kind: 'unset', read };
}

export function assignName(name: string, given: Value, line: number, frame: Frame): void {
  const isVolatile = frame.module.volatile.has(name);
  if (isVolatile) release(tolerate(given), line, frame);
  store(bindingToAssign(name, line, frame), isVolatile ? UNKNOWN : given, line, frame);
}

/**
 * A name that nothing declares belongs to the Python class that is being defined, or else to the
 * module.
 */
function bindingToAssign(name: string, line: number, { scope, module, region }: Frame): Binding {
  let home = scope;
  while (home !== module.scope && !home.isClassBody && !home.bindings.has(name) && home.parent)
    home = home.parent;
  const known = home === module.scope ? findBinding(home, name) : home.bindings.get(name);
  if (known) return known;
  const binding = {
    value: undefined,
    line,
    region: home.isClassBody ? region : module.self.region,
  };
  home.bindings.set(name, binding);
  return binding;
}

/**
 * The member as it is stored, in the thing itself or in its parents. Undefined if it is surely
 * absent.
 */
export function findMember(holder: Value, name: string): Value | undefined {
  if (holder.kind !== 'thing') return UNKNOWN;
  const own = holder.members.get(name)?.value;
  return (
    own ?? (holder.isOpen ? UNKNOWN : firstOf(holder.parents, (parent) => findMember(parent, name)))
  );
}

/** Without running a getter. */
export function readStoredMember(
  holder: Value,
  name: string | undefined,
  line: number,
  frame: Frame,
): Value {
  insistOn(holder, frame);
  if (holder.kind === 'unknown') return holder;
  if (holder.kind !== 'thing') return UNKNOWN;
  const { module } = holder;
  if (name === undefined) {
    if (module) release(holder, line, frame);
    return UNKNOWN;
  }
  if (module) noteDependency(module, frame);
  const member = findMember(holder, name);
  // Anything may have changed a flag in an object.
  if (member)
    return member.kind === 'constant' && module?.program?.system !== 'python' ? UNKNOWN : member;
  if (!module) return UNKNOWN;
  if (!module.program) return { kind: 'unknown', origin: module.path };
  return frame.machine.systemOf(module).readMissing(holder, name, line, frame);
}

export function setMember(
  holder: Value,
  name: string | undefined,
  value: Value,
  line: number,
  frame: Frame,
): void {
  insistOn(holder, frame);
  if (holder.kind !== 'thing') return;
  if (name === undefined) {
    holder.isOpen = true;
    return;
  }
  const binding = holder.members.get(name) ?? { value: undefined, line, region: holder.region };
  holder.members.set(name, binding);
  store(binding, value, line, frame);
}
