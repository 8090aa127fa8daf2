import { append, groupBy, once } from '../../base/collections.ts';
import { isOwnFile } from '../../base/own-files.ts';
import { nameOf } from '../../base/paths.ts';
import { lineFinder } from '../../base/text.ts';
import { isLockfile } from '../../plugins/file-roles.ts';
import { FORMATS } from '../../plugins/formats/all.ts';
import type { Finder, Format, Reference } from '../../plugins/formats/format.ts';
import { locate } from '../../plugins/formats/locate.ts';
import { deriveByBlob } from '../../project/cache/by-blob.ts';
import { loadMarkings } from '../../project/markings.ts';
import type { Project } from '../../project/project.ts';
import { fileOf } from '../conventions.ts';
import type { Edge } from '../graph/edges.ts';
import { loadResolver } from '../graph/resolver.ts';
import { loadTree } from '../graph/tree.ts';
import { loadPackages } from '../packages.ts';
import { textIn } from '../texts.ts';
import { injectedStyleTies, isPreprocessed } from './injected-styles.ts';

type Stored = Omit<Reference, 'offset'> & { line: number };

const LONGEST_PATH = 1024;

/** From each stylesheet, page, document, schema and template to the files that it pulls in. */
export async function loadReferenceTies(project: Project): Promise<Edge[]> {
  const references = await loadReferences(project);
  if ([...references].every(([path, list]) => list.length === 0 && !isPreprocessed(path)))
    return [];
  const finder = await loadFinder(project, references);
  const ties = new Map<string, Edge>();
  for (const [from, list] of references) {
    for (const { how, target, line, names = ['*'] } of list) {
      for (const to of locate(from, how, target, finder)) {
        const key = `${from}\0${to}\0${names}`;
        if (!ties.has(key))
          ties.set(key, { from, to, kind: 'asset', line, specifier: target, names });
      }
    }
  }
  return [...ties.values(), ...(await injectedStyleTies(project, finder))];
}

function formatOf(path: string): Format | undefined {
  return FORMATS.find(({ paths }) => paths.test(path));
}

async function loadReferences(project: Project): Promise<Map<string, Stored[]>> {
  const { snapshot, cache } = project;
  const markingOf = await loadMarkings(project);
  const isRead = (path: string): boolean =>
    [undefined, 'hand-written', 'generated'].includes(markingOf(path)) &&
    !isLockfile(path) &&
    !isOwnFile(path);
  const entries = [...snapshot.entries.values()].filter(
    ({ path, kind }) => kind === 'file' && formatOf(path) && isRead(path),
  );
  if (entries.length === 0) return new Map();
  return deriveByBlob(snapshot, entries, {
    table: cache.table<Stored[]>('references'),
    variant: ({ path }) => formatOf(path)?.id ?? '',
    prepare: () => readReferences,
  });
}

function readReferences(content: Buffer, formatId: string): Stored[] {
  const text = textIn(content) ?? '';
  const lineAt = once(() => lineFinder(text));
  try {
    const found = FORMATS.find(({ id }) => id === formatId)?.referencesIn(text) ?? [];
    return found
      .filter(({ target }) => target.length <= LONGEST_PATH && !target.startsWith('data:'))
      .map(({ offset, ...reference }) => ({ ...reference, line: lineAt()(offset) }));
  } catch (error) {
    // Data that is nested thousands deep exhausts the stack.
    if (error instanceof RangeError) return [];
    throw error;
  }
}

async function loadFinder(project: Project, references: Map<string, Stored[]>): Promise<Finder> {
  const [tree, resolver, packages] = await Promise.all([
    loadTree(project),
    loadResolver(project),
    loadPackages(project),
  ]);
  const byName = once(() => groupBy(tree.filesIn(''), nameOf));
  const packagesByName = groupBy(packages.all, ({ name }) => name);
  const byId = new Map<string, string[]>();
  for (const [path, list] of references)
    for (const { how, target } of list) if (how === 'schema-id') append(byId, target, path);
  return {
    tree,
    asImport: (from, specifier) => fileOf(resolver.resolve(`${from}.ts`, { specifier })),
    endingIn: (path) =>
      (byName().get(nameOf(path)) ?? []).filter((file) => `/${file}`.endsWith(`/${path}`)),
    packageNamed: (name) => packagesByName.get(name)?.[0],
    withId: (id) => byId.get(id) ?? [],
  };
}
