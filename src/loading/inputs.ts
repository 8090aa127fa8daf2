import { memoize } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
import { loadEdgeFinder } from '../code/graph/edges.ts';
import { reachOf } from '../code/graph/importers.ts';
import { loadSources } from '../code/sources.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { ImportStep } from '../plugins/languages/load-program.ts';
import { perProject } from '../project/project.ts';
import { loadTangles } from './tangles.ts';
import { worldOf } from './world.ts';

/**
 * Gives a hash of every answer that a `World` of these files can give the machine: their content
 * and settings, where their imports lead, and what the files below them may load. It parses
 * nothing.
 */
export const loadWorldHasher = perProject(async (project) => {
  const [{ factsOf }, edgesOf, { mayLoad }, world] = await Promise.all([
    loadSources(project),
    loadEdgeFinder(project),
    loadTangles(project),
    worldOf(project, []),
  ]);
  // Python asks the resolver for more than the edges show.
  const modulesOf = (path: string): unknown[] =>
    (factsOf(path)?.imports ?? []).map(({ specifier, line, names: [name = '*'] }) => {
      const step: ImportStep = { do: 'import', form: 'name', specifier, line, name };
      return [world.targetOf(path, step), world.submoduleOf(path, step)];
    });
  const ofFile = memoize((path: string) =>
    JSON.stringify([
      path,
      factsOf(path) && project.snapshot.entries.get(path)?.id,
      world.settingsOf(path),
      edgesOf(path).edges.map(({ to, kind, line, specifier }) => [to, kind, line, specifier]),
      dialectOf(path) === 'python' && modulesOf(path),
    ]),
  );
  const ofLinks = memoize((path: string) => [path, ...mayLoad(path)].join('\0'));
  return (paths: readonly string[]): string => {
    // Only ES modules ask what a file that is not run may have loaded.
    const imported = paths
      .filter((path) => dialectOf(path) !== 'python')
      .flatMap((path) => edgesOf(path).edges.filter(({ kind }) => kind !== 'type'))
      .map(({ to }) => to);
    const below = [...reachOf(mayLoad, imported)];
    return digest(paths.map(ofFile).join(), below.map(ofLinks).join('\n'));
  };
});
