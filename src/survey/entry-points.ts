import { childOf, folderOf, isInside, joinPath } from '../base/paths.ts';
import { loadGraph } from '../graph/graph.ts';
import { loadResolver } from '../graph/resolve/resolver.ts';
import { dialectOf } from '../languages/dialects.ts';
import { perProject } from '../project/project.ts';
import { loadSignals } from './signals.ts';
import { isProduct, loadUnits, type Unit } from './units.ts';

export interface EntryPoint {
  kind: string;
  path: string;
  /** Of a program or a package. */
  name?: string;
  /** What makes it one. */
  declaredAt: { path: string; line: number };
}

const ORDER = ['bin', 'server', 'browser', 'serverless handler', 'worker', 'scheduled job', 'exports'];

export const loadEntryPoints = perProject(async (project): Promise<EntryPoint[]> => {
  const [{ units }, signals, { sources, edges }, resolver] = await Promise.all([
    loadUnits(project),
    loadSignals(project),
    loadGraph(project),
    loadResolver(project),
  ]);
  const exists = (path: string): boolean => project.snapshot.entries.has(path);
  const resolved = ({ manifest }: Unit, specifier: string): string | undefined => {
    const found = resolver.resolve(childOf(folderOf(manifest), 'index.js'), { specifier });
    return found.outcome === 'found' ? found.file : undefined;
  };
  const pythonModule = ({ folder }: Unit, module: string): string | undefined => {
    const path = module.replace(/:.*/, '').replaceAll('.', '/').replaceAll('-', '_').toLowerCase();
    return ['', 'src/']
      .flatMap((root) => [`${root}${path}.py`, `${root}${path}/__init__.py`])
      .map((file) => joinPath(folder, file))
      .find(exists);
  };
  const fileOf = (unit: Unit, target: string): string | undefined => {
    if (unit.ecosystem === 'Python') return pythonModule(unit, target);
    return (
      [joinPath(unit.folder, target)].find(exists) ??
      (unit.ecosystem === 'npm' ? resolved(unit, `./${target}`) : undefined)
    );
  };
  const libraryOf = (unit: Unit, name: string): string | undefined =>
    unit.ecosystem === 'npm'
      ? (resolved(unit, name) ?? resolved(unit, '.'))
      : fileOf(unit, unit.ecosystem === 'Python' ? name : 'src/lib.rs');

  const found: EntryPoint[] = [];
  for (const unit of units.filter((item) => item.isProduct)) {
    const add = (kind: string, name: string, path: string | undefined): void => {
      if (path && (kind === 'bin' || dialectOf(path)))
        found.push({
          kind,
          path,
          name,
          declaredAt: { path: unit.manifest, line: unit.lineOf(kind === 'bin' ? (unit.bins[name] ?? name) : 'name') },
        });
    };
    for (const [name, target] of Object.entries(unit.bins)) add('bin', name, fileOf(unit, target));
    // Python has no way to call a package private, but one that starts a server is not there to be imported.
    const isServer =
      unit.ecosystem === 'Python' &&
      [...signals].some(([path, { starts }]) => starts.length > 0 && isProduct(path) && isInside(unit.folder, path));
    if (unit.name && !unit.isPrivate && !isServer) add('exports', unit.name, libraryOf(unit, unit.name));
  }
  for (const [path, { starts }] of signals)
    for (const { kind, line } of starts) found.push({ kind, path, declaredAt: { path, line } });
  for (const { from, to, line, specifier, kind } of edges) {
    if (
      kind === 'deferred' &&
      /worker/i.test(specifier) &&
      !specifier.includes('*') &&
      isProduct(from) &&
      /worker/i.test(to)
    )
      found.push({ kind: 'worker', path: to, declaredAt: { path: from, line } });
  }
  for (const path of sources.files.keys()) {
    if (/(^|\/)(main\.go|__main__\.py|manage\.py|src\/main\.rs)$/.test(path))
      found.push({ kind: 'bin', path, declaredAt: { path, line: 1 } });
  }
  const isFirst = (item: EntryPoint): boolean =>
    found.find(({ kind, path }) => (kind === item.kind || item.kind === 'exports') && path === item.path) === item;
  return found
    .filter((item) => isProduct(item.path) && isFirst(item))
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
});
