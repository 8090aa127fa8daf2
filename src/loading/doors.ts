import { childOf, folderOf, isInside } from '../base/paths.ts';
import type { LoadProgram } from '../plugins/languages/load-program.ts';
import type { Project } from '../project/project.ts';
import type { EarlyRead } from './early-read.ts';
import { identityOf, isCrash } from './early-read.ts';
import type { World } from './machine/frame.ts';
import type { Simulation } from './machine/simulate.ts';
import { simulate } from './machine/simulate.ts';
import { isPackageFile, loadTangles } from './tangles.ts';
import { worldOf } from './world.ts';

// A door is the member of a tangle that is loaded first. It decides the order of all the others.

export interface Doors {
  world: World;
  /** The members, and the other files that are run with them. */
  paths: string[];
  /** What each door that was tried reads too early. */
  reads: Map<string, EarlyRead[]>;
  /** False where a door that matters was not tried, or a member could not be run. */
  isComplete: boolean;
  /** For each file, the names of its top level that some door reads. */
  namesRead: Map<string, Set<string>>;
  /** Loads one member first. */
  enter(door: string): Simulation;
}

/** Up to this size every member is tried. */
const SMALL_TANGLE = 30;
/** Of all doors together. It is a count and not a time, so that the answer is always the same. */
const MOST_STEPS = 4_000_000;
const ROUNDS_OF_HELPERS = 5;

export async function tryDoors(project: Project, tangle: readonly string[]): Promise<Doors> {
  let paths = await withPackages(project, tangle);
  const namesRead: Doors['namesRead'] = new Map();
  const onRead = (path: string, name: string): void => {
    if (!namesRead.get(path)?.add(name)) namesRead.set(path, new Set([name]));
  };
  for (let round = 0; ; round++) {
    const world = await worldOf(project, paths);
    const { wanted, ...outcome } = tryInWorld({ ...world, onRead }, tangle);
    const helpers = [...wanted].filter((path) => !paths.includes(path));
    if (helpers.length === 0 || tangle.length === 1 || round === ROUNDS_OF_HELPERS)
      return { world, paths, namesRead, ...outcome };
    paths = [...paths, ...helpers];
  }
}

export async function withPackages(project: Project, tangle: readonly string[]): Promise<string[]> {
  const { packagesOf } = await loadTangles(project);
  return [...new Set([...tangle, ...tangle.flatMap(packagesOf)])];
}

function tryInWorld(
  world: World,
  tangle: readonly string[],
): Pick<Doors, 'reads' | 'isComplete' | 'enter'> & { wanted: Set<string> } {
  const members = new Set(tangle);
  const reads: Doors['reads'] = new Map();
  const wanted = new Set<string>();
  const loaded = new Set<string>();
  const readOnLoad = new Set<string>();
  const enter = doorOpener(world);
  const counted = new Set<Simulation>();
  let isComplete = tangle.every((path) => world.programOf(path));
  let steps = 0;

  // In a large tangle, a door matters if others may read its names as they load: through that door,
  // they all run before it has finished.
  const matters = (door: string): boolean =>
    tangle.length <= SMALL_TANGLE ||
    !loaded.has(door) ||
    readOnLoad.has(door) ||
    passesNamesOn(world.programOf(door));
  const waiting = new Set(outermostFirst(tangle));
  while (true) {
    const door = [...waiting].find(matters);
    if (door === undefined) break;
    if (steps > MOST_STEPS) return { reads, wanted, enter, isComplete: false };
    waiting.delete(door);
    const run = enter(door);
    const asScript = isLooseScript(door, world)
      ? simulate(world, [{ path: door, isMain: true }]).reads
      : [];
    reads.set(door, [...run.reads, ...asScript]);
    if (counted.has(run)) continue;

    counted.add(run);
    steps += run.steps;
    isComplete &&= run.isComplete;
    for (const path of run.wanted) wanted.add(path);
    for (const [path, { state }] of run.modules) if (state !== 'waiting') loaded.add(path);
    for (const sources of run.dependencies.values())
      for (const path of sources) if (members.has(path)) readOnLoad.add(path);
  }
  return { reads, wanted, enter, isComplete };
}

function passesNamesOn(program: LoadProgram | undefined): boolean {
  const { stars = [], exports = [], imports = [] } = program ?? {};
  const imported = new Set(imports.map(([local]) => local));
  return (
    stars.length > 0 ||
    exports.some(([, source]) => typeof source !== 'string' || imported.has(source))
  );
}

function outermostFirst(tangle: readonly string[]): string[] {
  const packageFiles = tangle.filter(isPackageFile).sort((a, b) => a.length - b.length);
  return [...packageFiles, ...tangle.filter((path) => !isPackageFile(path))];
}

/**
 * Python loads the packages around a module first. If one loads the module, it is the true door.
 */
function doorOpener(world: World): Doors['enter'] {
  const packages = new Map<string, Simulation>();
  return (door) => {
    for (const [folder, run] of packages) {
      if (folder !== '' && isInside(folder, door) && run.modules.get(door)?.state === 'loaded')
        return run;
    }
    const run = simulate(world, [{ path: door }]);
    if (isPackageFile(door)) packages.set(folderOf(door), run);
    return run;
  };
}

/**
 * A Python file outside any package that asks whether it was started. If it is also imported, it
 * runs twice.
 */
export function isLooseScript(path: string, { programOf }: World): boolean {
  const program = programOf(path);
  return (
    program?.system === 'python' &&
    program.isScript === true &&
    !programOf(childOf(folderOf(path), '__init__.py'))
  );
}

/** Whether the module that makes this read can be loaded by no door at all. */
export function isUnavoidable(
  read: EarlyRead,
  tangle: readonly string[],
  { enter }: Doors,
): boolean {
  const isSame = (other: EarlyRead): boolean =>
    identityOf(other).join() === identityOf(read).join();
  const seen = new Set<Simulation>();
  let steps = 0;
  // The reader itself is the likeliest safe door.
  for (const door of new Set([read.during, ...tangle])) {
    const run = enter(door);
    if (seen.has(run)) continue;
    seen.add(run);
    steps += run.steps;
    if (steps > MOST_STEPS || !run.isComplete) return false;
    const loadsReader = run.modules.get(read.during)?.state === 'loaded';
    if (loadsReader && !run.reads.some((other) => isCrash(other) || isSame(other))) return false;
  }
  return true;
}
