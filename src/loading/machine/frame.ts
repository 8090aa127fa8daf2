import type { ImportStep, LoadProgram, Step } from '../../plugins/languages/load-program.ts';
import type {
  Binding,
  Closure,
  Module,
  PendingRead,
  Region,
  Scope,
  Thing,
  Value,
} from './values.ts';
import { UNKNOWN } from './values.ts';

/** How a file is compiled or run, where that changes what it reads. */
export interface ModuleSettings {
  /**
   * Set where ES syntax is compiled to CommonJS. Imports then run in place, and an early read gives
   * `undefined`.
   */
  isCompiled: boolean;
  /** Whether decorator metadata, or Python's annotations, are evaluated. */
  evaluatesAnnotations: boolean;
  /**
   * Set where a Python that evaluates none may run it, so that a forward reference is no sure
   * crash.
   */
  allowsForwardReferences?: boolean;
}

/** All that the machine knows of a repository. */
export interface World {
  /** Undefined for a file that is not to be run. */
  programOf(path: string): LoadProgram | undefined;
  settingsOf(path: string): ModuleSettings;
  /** Undefined for an import that is erased, or that leads to no single source file. */
  targetOf(from: string, step: ImportStep): string | undefined;
  /** Every file that may load this one, however indirectly. */
  loadersOf(path: string): ReadonlySet<string>;
  /** Python: the file that `from specifier import name` loads, where that name is a module. */
  submoduleOf(from: string, step: ImportStep): string | undefined;
  /** Is told of each read of a name of a file's top level. */
  onRead?(path: string, name: string): void;
}

/** What differs between ES modules, CommonJS and Python. */
export interface ModuleSystem {
  /** Declares what exists before the first statement runs. */
  prepare(frame: Frame): void;
  runBody?(frame: Frame): void;
  finish?(module: Module, machine: Machine): void;
  runImport(step: ImportStep, frame: Frame): Value;
  /** A name that no scope has. */
  readGlobal(name: string, line: number, frame: Frame): Value;
  /** A member that a module's object does not have. */
  readMissing(holder: Thing, name: string, line: number, frame: Frame): Value;
}

/** One run of one program, from an entry. */
export interface Machine {
  world: World;
  evaluate(step: Step, frame: Frame): Value;
  moduleAt(path: string): Module;
  /** Runs a module, unless it has been started before. */
  load(module: Module, importer: Frame, line: number): void;
  systemOf(module: Module): ModuleSystem;
  newRegion(): Region;
  /** Whether to run this function now. It ends recursion, and limits how often each is followed. */
  mayFollow(closure: Closure, frame: Frame): boolean;
  reads: PendingRead[];
  /** For each module, the others whose names were read while its top level ran. */
  dependencies: Map<string, Set<string>>;
  /**
   * The files that were not run and should be: they were handed a function, or read before they
   * loaded.
   */
  wanted: Set<string>;
  /** The files that have been imported, and were not run. */
  passedOver: string[];
  /** Set once a module waits, since others then overtake it. */
  isOrderInDoubt: boolean;
}

/** One running function, or one module's top level. */
export interface Frame {
  machine: Machine;
  /** The module that holds the code. */
  module: Module;
  scope: Scope;
  region: Region;
  /** Set inside a `try` whose handler would catch an early read. */
  isCaught: boolean;
  /** What was running when this began, and the line at which that called or imported it. */
  caller?: { frame: Frame; line: number } | undefined;
  /** Absent for a module's top level. */
  closure?: Closure;
  /** Set once it has ended early. */
  exit?: 'return' | 'throw' | undefined;
  /** What it returns, as far as that is known. */
  result?: Value;
}

export function runSteps(steps: readonly Step[], frame: Frame): Value {
  let last = UNKNOWN;
  for (const step of steps) {
    if (frame.exit) break;
    last = frame.machine.evaluate(step, frame);
  }
  return last;
}

export function inScope(scope: Scope, frame: Frame, work: () => Value): Value {
  const outer = frame.scope;
  frame.scope = scope;
  const value = work();
  frame.scope = outer;
  return value;
}

/**
 * Runs code that may not run in truth. If it may have returned, the rest of the function is in
 * doubt too.
 */
export function inDoubt(frame: Frame, work: () => unknown): Value {
  const outer = frame.region;
  const own = frame.machine.newRegion();
  frame.region = own;
  work();
  const mayHaveReturned = frame.exit === 'return' || frame.region !== own;
  if (mayHaveReturned) frame.result = UNKNOWN;
  frame.region = mayHaveReturned ? frame.machine.newRegion() : outer;
  frame.exit = undefined;
  return UNKNOWN;
}

/** The module whose top level is running. */
export function runningModule(frame: Frame): Module {
  return frame.closure && frame.caller ? runningModule(frame.caller.frame) : frame.module;
}

/** Makes a binding hold a value, or nothing certain if the assignment may not happen. */
export function store(binding: Binding, value: Value, line: number, frame: Frame): void {
  if (binding.value === undefined || binding.region === frame.region) binding.line = line;
  binding.value = binding.region === frame.region ? value : UNKNOWN;
}
