import type { EarlyRead, Place } from '../early-read.ts';
import type { Frame } from './frame.ts';
import { runningModule } from './frame.ts';
import type { Module, PendingRead, Value } from './values.ts';
import { CERTAIN, UNKNOWN } from './values.ts';

// Notes each read that finds nothing, and what then happens to its value.

interface Miss {
  name: string;
  line: number;
  findSetter(): Place | undefined;
  throwsAtOnce?: boolean;
}

export function noteMiss(
  { name, line, findSetter, throwsAtOnce = false }: Miss,
  frame: Frame,
): PendingRead {
  const read: PendingRead = {
    name,
    readAt: { path: frame.module.path, line },
    during: runningModule(frame).path,
    ...trailTo(frame),
    outcome: throwsAtOnce ? 'throws' : 'undefined',
    isCertain: isSure(frame),
    isHandled: frame.isCaught,
    throwsAtOnce,
    findSetter,
  };
  frame.machine.reads.push(read);
  return read;
}

/** Gives the value of a read that finds nothing. */
export function unsetValue(miss: Miss, frame: Frame): Value {
  return { kind: 'unset', read: noteMiss(miss, frame) };
}

function isSure({ region, machine }: Frame): boolean {
  return region === CERTAIN && !machine.isOrderInDoubt;
}

function trailTo(last: Frame): Pick<EarlyRead, 'imports' | 'calls'> {
  const imports: EarlyRead['imports'] = [];
  const calls: Place[] = [];
  for (let frame = last; frame.caller; frame = frame.caller.frame) {
    const place = { path: frame.caller.frame.module.path, line: frame.caller.line };
    if (!frame.closure) imports.unshift({ ...place, target: frame.module.path });
    else if (imports.length === 0) calls.unshift(place);
  }
  return { imports, calls };
}

export function noteDependency(on: Module, frame: Frame): void {
  const { dependencies } = frame.machine;
  const reader = runningModule(frame).path;
  if (on.program && on.path !== reader)
    dependencies.set(reader, (dependencies.get(reader) ?? new Set()).add(on.path));
}

/** The code tests the value, and so is prepared for `undefined`. */
export function tolerate(value: Value): Value {
  if (value.kind !== 'unset') return value;
  if (!value.read.throwsAtOnce && value.read.outcome !== 'throws') value.read.isHandled = true;
  return UNKNOWN;
}

/** The code calls the value, extends it or takes it apart, which fails on `undefined`. */
export function insistOn(value: Value, frame: Frame): void {
  if (value.kind !== 'unset' || !isSure(frame) || frame.isCaught) return;
  value.read.outcome = 'throws';
}

/** The value goes to code that is not followed, which may read or add any member. */
export function release(value: Value, line: number, frame: Frame): void {
  if (value.kind !== 'thing' || value.isOpen) return;
  const { module } = value;
  if (module?.program && module.state !== 'loaded' && module !== frame.module) {
    noteDependency(module, frame);
    const findSetter = (): Place => ({ path: module.path, line: 1 });
    noteMiss({ name: '*', line, findSetter }, frame).isCertain = false;
  }
  // The names of a module cannot be changed from outside, or hardly ever are.
  if (!module || module.program?.system === 'commonjs') value.isOpen = true;
}
