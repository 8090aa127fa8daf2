import { isInside } from '../base/paths.ts';
import { declaredEntries } from '../code/declared-entries.ts';
import { loadTests } from '../code/testing/tests.ts';
import type { EntryPoint } from '../map/entry-points.ts';
import { loadEntryPoints } from '../map/entry-points.ts';
import { entriesInManifests } from '../map/manifest-entries.ts';
import { loadUnits, type Unit } from '../map/units.ts';
import { isFixture, isProduct } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import { RUNNERS } from '../plugins/runners/all.ts';
import { perProject } from '../project/project.ts';
import { guessedEntries } from './guessed-entries.ts';
import { loadTangles } from './tangles.ts';

/** A file at which loading starts. */
export interface Entry {
  path: string;
  /**
   * `file` is one that nothing imports, and that something may load by its name. `lazy` is imported
   * only once the program runs.
   */
  kind: 'package' | 'program' | 'test' | 'file' | 'lazy';
  /** What is loaded before a lazy one. */
  after?: string[];
  /** Set where the package may as well be built from another file. */
  isGuessed?: true;
}

export interface Entries {
  /** Those of the product come first. */
  known: Entry[];
  /** What a runner loads before this test. */
  setUpOf(test: string): string[];
  /** Whether the runner of this test rewrites ES modules. */
  isRewritten(test: string): boolean;
  /** Whether a framework loads this file by itself, before any entry gets to it. */
  isLoadedFirst(path: string): boolean;
}

export const loadEntries = perProject(async (project): Promise<Entries> => {
  const [points, ofManifests, { units }, declared] = await Promise.all([
    loadEntryPoints(project),
    entriesInManifests(project),
    loadUnits(project),
    declaredEntries(project),
  ]);
  const { files: tests, setUp } = await loadTests(project);
  // Code that starts a server or a job is no entry where the product imports it. The name of a
  // lazily imported file says too little.
  const { around, mayBeLoadedBy } = await loadTangles(project);
  const isStart = ({ path, name, kind, declaredAt }: EntryPoint): boolean => {
    if (name !== undefined) return true;
    if (kind === 'worker' && declaredAt.path !== path) return false;
    return mayBeLoadedBy(path).every(
      (importer) => !isProduct(importer) || around(importer) === around(path),
    );
  };
  const found = [
    ...points
      .filter(isStart)
      .map(({ path, kind }): Entry => ({ path, kind: kind === 'exports' ? 'package' : 'program' })),
    ...ofManifests,
    ...declared
      .filter((path) => !tests.has(path))
      .map((path): Entry => ({ path, kind: 'package' })),
    ...[...tests].map((path): Entry => ({ path, kind: 'test' })),
  ];
  const firstByPath = new Map(found.toReversed().map((entry) => [entry.path, entry]));
  const guessed = await guessedEntries(project);
  const isGuessed = ({ path, kind }: Entry): boolean =>
    kind === 'package' && guessed.has(path) && !declared.includes(path);
  return {
    known: found
      .filter((entry) => firstByPath.get(entry.path) === entry && !isFixture(entry.path))
      .map((entry): Entry => (isGuessed(entry) ? { ...entry, isGuessed: true } : entry)),
    setUpOf: (test) => [...setUp].filter(([, served]) => served.has(test)).map(([path]) => path),
    isRewritten: (test) =>
      RUNNERS.some(
        ({ rewritesModules, enablers }) =>
          rewritesModules &&
          units.some((unit) => isInside(unit.folder, test) && dependsOnAny(unit, enablers)),
      ),
    isLoadedFirst: (path) =>
      FRAMEWORKS.some(
        ({ loadsFirst, enablers }) =>
          loadsFirst?.test(path) && units.some((unit) => dependsOnAny(unit, enablers)),
      ),
  };
});

function dependsOnAny({ dependencies }: Unit, names: readonly string[]): boolean {
  return dependencies.some(({ name }) => names.includes(name));
}
