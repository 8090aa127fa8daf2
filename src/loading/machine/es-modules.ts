import { perObject } from '../../base/collections.ts';
import type { Borrowed, LoadProgram, Step } from '../../plugins/languages/load-program.ts';
import { declareTopLevel, runScriptImport } from './common-js.ts';
import type { Frame, Machine, ModuleSystem } from './frame.ts';
import { runSteps } from './frame.ts';
import { readBinding } from './members.ts';
import type { Binding, Module, Value } from './values.ts';
import { UNKNOWN } from './values.ts';

/**
 * Every import runs before the first statement, and a name stands for the binding of the module
 * that declares it.
 */
export const esModules: ModuleSystem = {
  prepare: declareTopLevel,

  runBody(frame) {
    const body = frame.module.program?.body ?? [];
    if (frame.machine.world.settingsOf(frame.module.path).isCompiled)
      return void runSteps(body, frame);
    const isStatic = (step: Step): boolean => step.do === 'import' && step.form === 'static';
    runSteps([...body.filter(isStatic), ...body.filter((step) => !isStatic(step))], frame);
  },

  runImport: runScriptImport,

  readGlobal(name, line, frame) {
    return readLinked(follow(frame.module, name, frame.machine), name, line, frame);
  },

  readMissing({ module }, name, line, frame) {
    return readLinked(module && findExport(module, name, frame.machine), name, line, frame);
  },
};

/**
 * What a name leads to: a binding, or a value such as a namespace. Undefined where nothing has it.
 */
type Linked = Binding | Value | undefined;

function readLinked(linked: Linked, name: string, line: number, frame: Frame): Value {
  if (!linked) return UNKNOWN;
  return 'kind' in linked ? linked : readBinding(linked, name, line, frame);
}

const linksOf = perObject(({ imports, exports }: LoadProgram) => ({
  imports: new Map(imports),
  exports: new Map(exports),
}));

/** A name of a module's own scope, which may be an import. */
function follow(module: Module, local: string, machine: Machine, seen = new Set<string>()): Linked {
  const borrowed = module.program && linksOf(module.program).imports.get(local);
  return borrowed ? borrow(module, borrowed, machine, seen) : module.scope.bindings.get(local);
}

function borrow(
  module: Module,
  { specifier, name }: Borrowed,
  machine: Machine,
  seen: Set<string>,
): Linked {
  const path = machine.world.targetOf(module.path, {
    do: 'import',
    form: 'static',
    specifier,
    line: 0,
  });
  if (path === undefined) return undefined;
  const source = machine.moduleAt(path);
  if (source.state === 'waiting' && mayHaveLoadedUnseen(path, machine)) return UNKNOWN;
  if (!source.program) {
    // An unfinished barrel passes on the names of files that have not started yet.
    if (source.state === 'waiting') machine.wanted.add(path);
    return { kind: 'unknown', origin: path };
  }
  if (source.program.system !== 'es') return UNKNOWN;
  return name === '*' ? source.self : findExport(source, name, machine, seen);
}

/** The imports of a file that is not run are not followed. */
function mayHaveLoadedUnseen(path: string, { world, passedOver }: Machine): boolean {
  return passedOver.some((loaded) => world.loadersOf(path).has(loaded));
}

function findExport(
  module: Module,
  name: string,
  machine: Machine,
  seen = new Set<string>(),
): Linked {
  const { program } = module;
  const key = `${module.path}\0${name}`;
  if (!program || seen.has(key)) return undefined;
  seen.add(key);
  const source = linksOf(program).exports.get(name);
  if (typeof source === 'string') return follow(module, source, machine, seen) ?? UNKNOWN;
  if (source) return borrow(module, source, machine, seen) ?? UNKNOWN;
  if (name === 'default') return undefined;

  // A module that is not run may have any name, so one that surely has it goes first.
  let guess: Linked;
  for (const specifier of program.stars ?? []) {
    const linked = borrow(module, { specifier, name }, machine, seen);
    if (linked && !('kind' in linked && linked.kind === 'unknown')) return linked;
    guess ??= linked;
  }
  return guess;
}
