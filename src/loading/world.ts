import { groupBy, memoize, textOf } from '../base/collections.ts';
import { loadToml } from '../base/formats.ts';
import { folderOf, isInside, nameOf } from '../base/paths.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadEdgeFinder } from '../code/graph/edges.ts';
import { reachOf } from '../code/graph/importers.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadPackages } from '../code/packages.ts';
import { loadLoadPrograms } from '../code/symbols.ts';
import { tableAt } from '../plugins/ecosystems/ecosystem.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { ImportStep } from '../plugins/languages/load-program.ts';
import { readSmallTexts } from '../project/cache/texts.ts';
import type { Project } from '../project/project.ts';
import { perCode, perLayout } from '../project/project.ts';
import type { ModuleSettings, World } from './machine/frame.ts';
import { loadTangles } from './tangles.ts';

/** A world in which these files run, and every other gives only unknown values. */
export async function worldOf(project: Project, paths: Iterable<string>): Promise<World> {
  const [links, settingsOf, programs] = await Promise.all([
    loadLinks(project),
    loadSettings(project),
    loadLoadPrograms(project, paths),
  ]);
  return { ...links, settingsOf, programOf: (path) => programs.get(path) || undefined };
}

function isPython(path: string): boolean {
  return dialectOf(path) === 'python';
}

const loadLinks = perCode(
  async (project): Promise<Pick<World, 'targetOf' | 'submoduleOf' | 'loadersOf'>> => {
    const [edgesOf, resolver, { mayBeLoadedBy }] = await Promise.all([
      loadEdgeFinder(project),
      loadResolver(project),
      loadTangles(project),
    ]);
    // The machine asks about each import once for every door, so the answers are kept.
    const linksFrom = memoize((from: string) => {
      const resolveName = memoize((specifier: string) =>
        memoize((name: string) => resolver.resolve(from, { specifier, names: [name] })),
      );
      const findModule = (
        { specifier }: ImportStep,
        name = '*',
      ): { file?: string | undefined; module?: string } => {
        const resolution = resolveName(specifier)(name);
        return resolution.outcome === 'found' ? resolution : {};
      };
      if (isPython(from))
        return { findModule, targetOf: (step: ImportStep) => findModule(step).file };
      const edges = groupBy(edgesOf(from).edges, ({ specifier }) => specifier);
      return {
        findModule,
        targetOf: (step: ImportStep) => soleTarget(edges.get(step.specifier) ?? [], step),
      };
    });
    return {
      targetOf: (from, step) => linksFrom(from).targetOf(step),
      loadersOf: memoize((path: string) => reachOf(mayBeLoadedBy, [path])),
      submoduleOf(from, step) {
        const { module, file } = linksFrom(from).findModule(step, step.name);
        return module ? file : undefined;
      },
    };
  },
);

/** Of two statements with one specifier, the compiler may erase just one. */
function soleTarget(edges: readonly Edge[], { line, form }: ImportStep): string | undefined {
  const [only] = edges;
  if (edges.length === 1 && only?.kind === 'load') return only.to;
  const onLine = edges.filter((edge) => edge.line === line);
  const running = (onLine.length > 0 ? onLine : edges).filter(
    ({ kind }) => kind === 'load' || (kind === 'deferred' && form === 'require'),
  );
  const [target, other] = new Set(running.map(({ to }) => to));
  return other === undefined ? target : undefined;
}

const loadSettings = perLayout(async (project): Promise<World['settingsOf']> => {
  const [{ tsconfigs }, packages, lazyFolders] = await Promise.all([
    loadResolver(project),
    loadPackages(project),
    foldersWithLazyAnnotations(project),
  ]);
  return memoize((path: string): ModuleSettings => {
    if (isPython(path)) {
      const isLazy = lazyFolders.some((folder) => isInside(folder, path));
      return { isCompiled: false, evaluatesAnnotations: !isLazy, allowsForwardReferences: true };
    }
    const options = tsconfigs.governing(path)?.options ?? {};
    const isInEsPackage = packages.around(folderOf(path))[0]?.manifest.type === 'module';
    return {
      isCompiled: becomesCommonJs(path, textOf(options.module), isInEsPackage),
      evaluatesAnnotations: options.emitDecoratorMetadata === true,
    };
  });
});

function becomesCommonJs(path: string, format = 'node', isInEsPackage: boolean): boolean {
  if (path.endsWith('.cts')) return true;
  if (!path.endsWith('.ts') && !path.endsWith('.tsx')) return false;
  const followsPackage = format.toLowerCase().startsWith('node');
  return followsPackage ? !isInEsPackage : format.toLowerCase() === 'commonjs';
}

/** From this minor version of Python 3 on, an annotation is evaluated only when someone asks. */
const LAZY_ANNOTATIONS_SINCE = 14;
const LOWEST_PYTHON = /^[\s>=~^]*3\.(\d+)/;

async function foldersWithLazyAnnotations({ snapshot, cache }: Project): Promise<string[]> {
  const entries = [...snapshot.entries.values()].filter(
    ({ path, kind }) =>
      kind === 'file' && ['pyproject.toml', '.python-version'].includes(nameOf(path)),
  );
  const texts = await readSmallTexts(snapshot, entries, cache);
  return [...texts].flatMap(([path, text]) => {
    const wanted = path.endsWith('.toml') ? pythonRequiredBy(text) : text;
    return Number(LOWEST_PYTHON.exec(wanted)?.[1]) >= LAZY_ANNOTATIONS_SINCE ? folderOf(path) : [];
  });
}

function pythonRequiredBy(pyproject: string): string {
  try {
    const data = loadToml().parse(pyproject);
    const ofPoetry = tableAt(data, 'tool', 'poetry', 'dependencies').python;
    return textOf(tableAt(data, 'project')['requires-python'] ?? ofPoetry) ?? '';
  } catch {
    // The survey warns of a manifest that is not valid.
    return '';
  }
}
