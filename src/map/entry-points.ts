import { childOf, isInside, joinPath } from '../base/paths.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Resolver } from '../code/graph/resolver.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import type { PackageFiles } from '../plugins/ecosystems/ecosystem.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { dialectOf, languageOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { perProject } from '../project/project.ts';
import { loadSignals } from './signals.ts';
import type { Unit } from './units.ts';
import { loadUnits } from './units.ts';

export interface EntryPoint {
  kind: string;
  path: string;
  /** Of a program or a package. */
  name?: string;
  /** What makes it one. */
  declaredAt: { path: string; line: number };
}

const ORDER = [
  'bin',
  'server',
  'browser',
  'serverless handler',
  'worker',
  'scheduled job',
  'exports',
];

export const loadEntryPoints = perProject(async (project): Promise<EntryPoint[]> => {
  const [{ units }, signals, { sources, edges }, resolver] = await Promise.all([
    loadUnits(project),
    loadSignals(project),
    loadGraph(project),
    loadResolver(project),
  ]);
  const byCode = [...signals].flatMap(([path, { starts }]) =>
    starts.map(({ kind, line }): EntryPoint => ({ kind, path, declaredAt: { path, line } })),
  );
  const byManifests = units
    .filter((unit) => unit.isProduct)
    .flatMap((unit) => declaredBy(unit, finderFor(unit, project, resolver), byCode));
  const workers = edges.filter(startsWorker).map(
    ({ from, to, line }): EntryPoint => ({
      kind: 'worker',
      path: to,
      declaredAt: { path: from, line },
    }),
  );
  const byName = [...sources.files.keys()]
    .filter(isMainFile)
    .map((path): EntryPoint => ({ kind: 'bin', path, declaredAt: { path, line: 1 } }));

  const found = [...byManifests, ...byCode, ...workers, ...byName];
  // A file that is started in some way is not also listed as a library.
  const isFirst = (item: EntryPoint): boolean =>
    found.find(
      ({ kind, path }) => (kind === item.kind || item.kind === 'exports') && path === item.path,
    ) === item;
  return found.filter((item) => isProduct(item.path) && isFirst(item)).sort(inOrderOfKind);
});

export function inOrderOfKind(a: EntryPoint, b: EntryPoint): number {
  return ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind);
}

export function finderFor(
  { folder }: Unit,
  { snapshot }: Project,
  resolver: Resolver,
): PackageFiles {
  return {
    at(relative) {
      const path = joinPath(folder, relative);
      return snapshot.entries.has(path) ? path : undefined;
    },
    importedBy(importer, specifier) {
      const found = resolver.resolve(childOf(folder, importer), { specifier });
      return found.outcome === 'found' ? found.file : undefined;
    },
  };
}

function declaredBy(unit: Unit, files: PackageFiles, byCode: readonly EntryPoint[]): EntryPoint[] {
  const { ecosystem, name } = unit;
  const lineWith = (word: string): EntryPoint['declaredAt'] => ({
    path: unit.manifest,
    line: unit.lineOf(word),
  });
  const programs = Object.entries(unit.bins).flatMap(([program, target]): EntryPoint[] => {
    const path = ecosystem.findProgram ? ecosystem.findProgram(target, files) : files.at(target);
    return path ? [{ kind: 'bin', path, name: program, declaredAt: lineWith(target) }] : [];
  });

  const isStarted = byCode.some(({ path }) => isProduct(path) && isInside(unit.folder, path));
  if (!name || unit.isPrivate || (ecosystem.lacksPrivateMark && isStarted)) return programs;
  const library = ecosystem.findLibrary?.(name, files);
  if (!library || !dialectOf(library)) return programs;
  return [...programs, { kind: 'exports', path: library, name, declaredAt: lineWith('name') }];
}

function startsWorker({ from, to, specifier, kind }: Edge): boolean {
  const namesWorker = (text: string): boolean => text.toLowerCase().includes('worker');
  return (
    kind === 'deferred' &&
    namesWorker(specifier) &&
    namesWorker(to) &&
    !specifier.includes('*') &&
    isProduct(from)
  );
}

function isMainFile(path: string): boolean {
  return languageOf(path)?.mainFiles?.some((ending) => `/${path}`.endsWith(`/${ending}`)) ?? false;
}

/** A script that is made to be started, by its text. */
export function isProgram(text: string): boolean {
  return text.startsWith('#!') || text.includes('__main__');
}
