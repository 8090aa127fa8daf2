import { recordOf, textOf } from '../../base/collections.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import type { ToolRequests } from '../../plugins/languages/conventions.ts';
import { deriveByBlob } from '../../project/cache/by-blob.ts';
import type { Project } from '../../project/project.ts';
import { fileOf, readScripts } from '../conventions.ts';
import type { Edge } from '../graph/edges.ts';
import { loadResolver } from '../graph/resolver.ts';
import { loadPackages } from '../packages.ts';
import { entriesAt, loadSources } from '../sources.ts';

type Options = Record<string, unknown>;
type Called = { specifier: string; name: string };

/** From each piece of JSX to the functions that it compiles to calls of. */
export async function loadJsxTies(project: Project): Promise<Edge[]> {
  const [{ files }, resolver, hasRuntime] = await Promise.all([
    loadSources(project),
    loadResolver(project),
    holdsRuntime(project),
  ]);
  const optionsOf = (path: string): Options => resolver.tsconfigs.governing(path)?.options ?? {};
  const candidates = [...files.keys()].filter(
    (path) => path.endsWith('sx') || (hasRuntime && dialectOf(path) === 'js'),
  );
  const withPragma = await filesWithPragma(project, candidates);
  const scripts = candidates.filter((path) => {
    const { jsxImportSource, jsxFactory } = optionsOf(path);
    return withPragma.get(path) || jsxFactory || (hasRuntime && jsxImportSource);
  });
  const requestsOf = await readScripts(project, scripts, 'toolRequests');
  return scripts.flatMap((from) => {
    const { jsx } = requestsOf(from) ?? {};
    if (!jsx) return [];
    return calledBy(jsx, optionsOf(from)).flatMap(({ specifier, name }) => {
      const to = fileOf(resolver.resolve(from, { specifier }));
      if (to === undefined || to === from) return [];
      return jsx.lines.map(
        (line): Edge => ({ from, to, kind: 'load', line, specifier, names: [name] }),
      );
    });
  });
}

function calledBy(
  { pragmas, imports }: NonNullable<ToolRequests['jsx']>,
  options: Options,
): Called[] {
  const isClassic = pragmas.jsxRuntime === 'classic';
  const source = isClassic
    ? undefined
    : (pragmas.jsxImportSource ?? textOf(options.jsxImportSource));
  const runtimes = source ? [`${source}/jsx-runtime`, `${source}/jsx-dev-runtime`] : [];
  const factories = [
    pragmas.jsx ?? options.jsxFactory,
    pragmas.jsxFrag ?? options.jsxFragmentFactory,
  ].map((factory) => textOf(factory)?.split('.')[0]);
  return [
    ...runtimes.map((specifier) => ({ specifier, name: '*' })),
    ...imports.filter(({ local }) => factories.includes(local)),
  ];
}

async function holdsRuntime(project: Project): Promise<boolean> {
  const { all } = await loadPackages(project);
  return (
    all.some(({ manifest }) => './jsx-runtime' in recordOf(manifest.exports)) ||
    [...project.snapshot.entries.keys()].some((path) => /jsx-(dev-)?runtime/.test(path))
  );
}

/** A search of the bytes spares nearly every file a second parse. */
function filesWithPragma(project: Project, paths: string[]): Promise<Map<string, boolean>> {
  return deriveByBlob(project.snapshot, entriesAt(project, paths), {
    table: project.cache.table<boolean>('jsx-pragmas'),
    prepare: () => (content) => content.includes('@jsx'),
  });
}
