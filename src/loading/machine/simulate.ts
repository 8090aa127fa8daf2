import type { FunctionStep, ImportStep, Step } from '../../plugins/languages/load-program.ts';
import type { EarlyRead } from '../early-read.ts';
import { commonJs } from './common-js.ts';
import { esModules } from './es-modules.ts';
import { evaluate } from './evaluate.ts';
import type { Frame, Machine, ModuleSystem, World } from './frame.ts';
import { runSteps } from './frame.ts';
import { loadPackagesOf, loadWithPackages, pythonModules } from './python-modules.ts';
import type { Closure, Module, PendingRead, Region, Value } from './values.ts';
import { CERTAIN, newThing } from './values.ts';

const SYSTEMS = { es: esModules, commonjs: commonJs, python: pythonModules };

/** A large application takes a few hundred thousand. */
const MOST_STEPS = 3_000_000;
const DEEPEST_CALL = 30;
/** How often one function is followed during one module's top level. */
const MOST_CALLS = { certain: 40, inDoubt: 2 };

export interface Start {
  path: string;
  /** Python: it is run as a script, so that importing it makes a second copy. */
  isMain?: boolean;
}

export interface Simulation {
  /** In order, up to the first that is sure to throw. */
  reads: EarlyRead[];
  /** False where it gave up. */
  isComplete: boolean;
  steps: number;
  dependencies: Machine['dependencies'];
  wanted: Set<string>;
  /** The imports that surely ran, with no handler around them. */
  sureImports: (ImportStep & { path: string })[];
  modules: ReadonlyMap<string, Module>;
}

class TooMuchWork extends Error {}

/**
 * Loads some files, one after the other, as their language would, and notes what is read before it
 * is set.
 */
export function simulate(world: World, starts: readonly Start[]): Simulation {
  const machine = new LoadMachine(world);
  let isComplete = true;
  try {
    for (const start of starts) machine.start(start);
  } catch (error) {
    // A chain of thousands of imports overflows the stack, here as it would in truth.
    if (!(error instanceof TooMuchWork || error instanceof RangeError)) throw error;
    isComplete = false;
  }
  const { steps, dependencies, wanted, sureImports, modules } = machine;
  return {
    reads: confirmed(machine.reads),
    isComplete,
    steps,
    dependencies,
    wanted,
    sureImports,
    modules,
  };
}

function confirmed(pending: readonly PendingRead[]): EarlyRead[] {
  const reads: EarlyRead[] = [];
  for (const read of pending) {
    const { name, readAt, during, imports, calls, outcome, isCertain, typeOnly } = read;
    const isMeant = read.isHandled || (read.countsOnlyIfFatal && outcome !== 'throws');
    const setAt = isMeant ? undefined : read.findSetter();
    if (!setAt) continue;
    reads.push({
      name,
      readAt,
      setAt,
      during,
      imports,
      calls,
      outcome,
      isCertain,
      ...(typeOnly && { typeOnly }),
    });
    if (isCertain && outcome === 'throws') break;
  }
  return reads;
}

class LoadMachine implements Machine {
  readonly world: World;
  readonly reads: PendingRead[] = [];
  readonly dependencies = new Map<string, Set<string>>();
  readonly wanted = new Set<string>();
  readonly modules = new Map<string, Module>();
  readonly sureImports: Simulation['sureImports'] = [];
  readonly passedOver: string[] = [];
  isOrderInDoubt = false;
  steps = 0;
  #regions = CERTAIN;
  #calls = new Map<FunctionStep, number>();

  constructor(world: World) {
    this.world = world;
  }

  start({ path, isMain }: Start): void {
    const module = this.moduleAt(path);
    const outside: Frame = {
      machine: this,
      module: this.#newModule(''),
      scope: module.scope,
      region: CERTAIN,
      isCaught: false,
    };
    if (module.program?.system !== 'python') this.load(module, outside, 0);
    else if (!isMain) loadWithPackages(module, 0, outside);
    else {
      const main = this.#prepared(this.#newModule(path));
      main.scope.bindings.set('__name__', {
        value: { kind: 'constant', value: '__main__' },
        line: 1,
        region: CERTAIN,
      });
      loadPackagesOf(main, 0, outside);
      this.#run(main, outside, 0);
    }
  }

  evaluate(step: Step, frame: Frame): Value {
    this.steps += 1;
    if (this.steps > MOST_STEPS) throw new TooMuchWork();
    if (step.do === 'import' && frame.region === CERTAIN && !frame.isCaught) {
      this.sureImports.push({ ...step, path: frame.module.path });
    }
    return evaluate(step, frame);
  }

  moduleAt(path: string): Module {
    const known = this.modules.get(path);
    if (known) return known;
    const module = this.#newModule(path);
    this.modules.set(path, module);
    return this.#prepared(module);
  }

  load(module: Module, importer: Frame, line: number): void {
    if (module.state !== 'waiting') return;
    if (!module.program) this.passedOver.push(module.path);
    this.#run(module, importer, line);
    // A file that is not run is of its importer's language.
    this.systemOf(module.program ? module : importer.module).finish?.(module, this);
  }

  systemOf({ program }: Module): ModuleSystem {
    return SYSTEMS[program?.system ?? 'es'];
  }

  newRegion(): Region {
    this.#regions += 1;
    return this.#regions;
  }

  mayFollow({ code }: Closure, caller: Frame): boolean {
    let depth = 0;
    for (let frame: Frame | undefined = caller; frame?.closure; frame = frame.caller?.frame) {
      depth += 1;
      if (frame.closure.code === code || depth > DEEPEST_CALL) return false;
    }
    const calls = this.#calls.get(code) ?? 0;
    if (calls >= (caller.region === CERTAIN ? MOST_CALLS.certain : MOST_CALLS.inDoubt))
      return false;
    this.#calls.set(code, calls + 1);
    return true;
  }

  #newModule(path: string): Module {
    const program = this.world.programOf(path);
    const self = newThing(CERTAIN);
    const module: Module = {
      path,
      program,
      state: 'waiting',
      scope: { bindings: new Map() },
      self,
      volatile: new Set(program?.volatile),
      starredEarly: [],
    };
    self.module = module;
    return module;
  }

  #prepared(module: Module): Module {
    const frame: Frame = {
      machine: this,
      module,
      scope: module.scope,
      region: CERTAIN,
      isCaught: false,
    };
    if (module.program) this.systemOf(module).prepare(frame);
    return module;
  }

  #run(module: Module, importer: Frame, line: number): void {
    const { region, isCaught } = importer;
    const caller = importer.module.path === '' ? undefined : { frame: importer, line };
    const frame: Frame = { machine: this, module, scope: module.scope, region, isCaught, caller };
    // If it loads at all it loads whole, so its own assignments can be trusted.
    moveToRegion(module, region);
    const callsOfImporter = this.#calls;
    this.#calls = new Map();
    module.state = 'loading';
    const { runBody } = this.systemOf(module);
    if (runBody) runBody(frame);
    else runSteps(module.program?.body ?? [], frame);
    module.state = 'loaded';
    this.#calls = callsOfImporter;
  }
}

function moveToRegion({ self, scope }: Module, region: Region): void {
  if (region === CERTAIN) return;
  const exports = self.members.get('exports')?.value;
  const bindings = [
    ...scope.bindings.values(),
    ...self.members.values(),
    ...(scope.parent?.bindings.values() ?? []),
  ];
  for (const part of [self, ...bindings, ...(exports?.kind === 'thing' ? [exports] : [])])
    part.region = region;
}
