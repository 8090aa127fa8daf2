import { firstOf } from '../../base/collections.ts';
import { childOf, folderOf, nameOf, stemOf } from '../../base/paths.ts';
import type { ImportStep } from '../../plugins/languages/load-program.ts';
import { BUILT_IN_NAMES } from '../../plugins/languages/python/loading/built-in-names.ts';
import type { Place } from '../early-read.ts';
import type { Frame, Machine, ModuleSystem } from './frame.ts';
import { assignName, readStoredMember } from './members.ts';
import { noteDependency, noteMiss } from './reads.ts';
import type { Module, Value } from './values.ts';
import { UNKNOWN } from './values.ts';

const PACKAGE_FILE = '__init__.py';

/**
 * An import runs a module on the spot, after its packages. An unfinished one has the names that it
 * has set so far.
 */
export const pythonModules: ModuleSystem = {
  prepare({ module, region }) {
    module.scope.bindings = module.self.members;
    module.self.isOpen = module.program?.isOpen ?? false;
    module.scope.bindings.set('__name__', {
      value: { kind: 'constant', value: module.path },
      line: 1,
      region,
    });
  },

  // Only now does a module become an attribute of its package.
  finish(module, machine) {
    const parent = packageOf(module, machine);
    const name =
      nameOf(module.path) === PACKAGE_FILE ? nameOf(folderOf(module.path)) : stemOf(module.path);
    parent?.self.members.set(name, { value: module.self, line: 0, region: module.self.region });
  },

  runImport(step, frame) {
    const { world } = frame.machine;
    const path = world.targetOf(frame.module.path, step);
    const target =
      path === undefined
        ? undefined
        : loadWithPackages(frame.machine.moduleAt(path), step.line, frame);
    if (step.form === 'name') return importName(target, step, frame);
    const levelsUp = step.form === 'package' ? step.specifier.split('.').length - 1 : 0;
    let bound = target;
    for (let level = 0; level < levelsUp; level++) bound = bound && packageOf(bound, frame.machine);
    return bound?.self ?? UNKNOWN;
  },

  readGlobal(name, line, frame) {
    const { module } = frame;
    if (module.self.isOpen || module.volatile.has(name)) return UNKNOWN;
    noteDependency(module, frame);
    const skipped = typeOnlySetter(module, name, frame);
    if (skipped) {
      const miss = { name, line, findSetter: () => skipped, throwsAtOnce: true };
      noteMiss(miss, frame).typeOnly = 'code';
      return UNKNOWN;
    }
    const sources = [...module.starredEarly, ...(module.state === 'loading' ? [module] : [])];
    if (sources.length === 0 || BUILT_IN_NAMES.has(name)) return UNKNOWN;
    const findSetter = (): Place | undefined =>
      firstOf(sources, (source) => setterIn(source, name));
    const read = noteMiss({ name, line, findSetter, throwsAtOnce: true }, frame);
    read.isOwnName = module.starredEarly.length === 0;
    return UNKNOWN;
  },

  readMissing({ module, members }, name, line, frame) {
    // Python itself gives every module names such as `__file__`.
    const isGiven = name.startsWith('__') && name !== '__version__' && name !== '__all__';
    if (!module || isGiven || members.has('__getattr__') || module.volatile.has(name))
      return UNKNOWN;
    const findSetter = (): Place | undefined => {
      const setter = setterIn(module, name);
      // Someone outside this run may have imported that submodule long before.
      const isSubmodule = setter !== undefined && setter.path !== module.path;
      return isSubmodule && !wasLoading.has(setter.path) ? undefined : setter;
    };
    const read = noteMiss({ name, line, findSetter, throwsAtOnce: true }, frame);
    const wasLoading = new Set([...read.imports.map(({ path }) => path), read.during]);
    return UNKNOWN;
  },
};

function typeOnlySetter({ path, program }: Module, name: string, frame: Frame): Place | undefined {
  const line = program?.typeOnly?.find(([local]) => local === name)?.[1];
  if (line === undefined) return undefined;
  // Whoever imports a submodule binds its name in the package, and may be outside this run.
  const step: ImportStep = { do: 'import', form: 'name', specifier: '.', name, line };
  const isSubmodule = nameOf(path) === PACKAGE_FILE && frame.machine.world.submoduleOf(path, step);
  return isSubmodule ? undefined : { path, line };
}

function setterIn(module: Module, name: string): Place | undefined {
  const binding = module.self.members.get(name);
  if (!binding?.value) return undefined;
  // No line assigns a submodule to its package.
  const submodule =
    binding.line === 0 && binding.value.kind === 'thing' ? binding.value.module : undefined;
  return submodule ? { path: submodule.path, line: 1 } : { path: module.path, line: binding.line };
}

/** A folder without `__init__.py` gets a module too, which runs nothing. */
function packageOf({ path }: Module, machine: Machine): Module | undefined {
  const folder = nameOf(path) === PACKAGE_FILE ? folderOf(folderOf(path)) : folderOf(path);
  return folder === '' ? undefined : machine.moduleAt(childOf(folder, PACKAGE_FILE));
}

export function loadPackagesOf(module: Module, line: number, frame: Frame): void {
  const parent = packageOf(module, frame.machine);
  if (parent) loadWithPackages(parent, line, frame);
}

export function loadWithPackages(module: Module, line: number, frame: Frame): Module {
  if (module.state === 'waiting') loadPackagesOf(module, line, frame);
  frame.machine.load(module, frame, line);
  return module;
}

function importName(source: Module | undefined, step: ImportStep, frame: Frame): Value {
  const { name = '*', line } = step;
  if (name === '*') return importAll(source, line, frame);
  const submodule = frame.machine.world.submoduleOf(frame.module.path, step);
  // A name that the package has set wins over a file of that name.
  if (submodule !== undefined && !source?.self.members.has(name)) {
    return loadWithPackages(frame.machine.moduleAt(submodule), line, frame).self;
  }
  return source ? readStoredMember(source.self, name, line, frame) : UNKNOWN;
}

function importAll(source: Module | undefined, line: number, frame: Frame): Value {
  const { module } = frame;
  const listed = source?.self.members.get('__all__')?.value;
  const names = listed && namesIn(listed);
  if (!source?.program || source.self.isOpen || (listed && !names)) module.self.isOpen = true;
  if (!source) return UNKNOWN;

  noteDependency(source, frame);
  if (source.state === 'loading' && !listed) module.starredEarly.push(source);
  module.starredEarly.push(...source.starredEarly);
  for (const name of names ??
    [...source.self.members.keys()].filter((key) => !key.startsWith('_'))) {
    // A name in the `__all__` of a package may be a submodule, which Python then loads.
    const mayBeSubmodule = nameOf(source.path) === PACKAGE_FILE && !source.self.members.has(name);
    const value = mayBeSubmodule ? UNKNOWN : readStoredMember(source.self, name, line, frame);
    assignName(name, value, line, frame);
  }
  return UNKNOWN;
}

function namesIn(list: Value): string[] | undefined {
  const items = list.kind === 'thing' ? list.items : undefined;
  const names = items?.flatMap((item) =>
    item.kind === 'constant' && typeof item.value === 'string' ? item.value : [],
  );
  return names?.length === items?.length ? names : undefined;
}
