import type { ExportFact, FileFacts } from '../../plugins/languages/facts.ts';
import { perCode } from '../../project/project.ts';
import type { Sources } from '../sources.ts';
import { loadSources } from '../sources.ts';
import { loadEdgeFinder } from './edges.ts';
import { loadErasure } from './erasure.ts';
import { loadLayout } from './layout.ts';
import { loadLinker } from './linker.ts';
import type { PackedGraph } from './packed.ts';
import { emptyGraph, pathAt, withEdgesReplaced } from './packed.ts';

/** The packed graph of some snapshot of this layout, and what it takes to bring it to another. */
interface Stored {
  links: string;
  starts: string;
  troubled: number[];
  /** The blob id of each file, or '' where it has no facts. */
  ids: string[];
  constEnums: string;
  linkerKey: string;
  namesFollowed: string[];
}

/**
 * Past this share of changed files the stored graph is replaced, so that later runs have less to
 * update.
 */
const MOST_UPDATED_SHARE = 0.02;
const FEW_FILES = 50;

/**
 * Updates the stored graph of this layout for the files that have changed, or else builds and
 * stores a new one.
 */
export const loadPackedGraph = perCode(async (project): Promise<PackedGraph> => {
  const [{ key, paths }, sources, edgesOf, erasure, linker] = await Promise.all([
    loadLayout(project),
    loadSources(project),
    loadEdgeFinder(project),
    loadErasure(project),
    loadLinker(project),
  ]);
  const hasFacts = (path: string): boolean =>
    sources.files.has(path) || sources.generated.has(path);
  const ids = paths.map((path) =>
    hasFacts(path) ? (project.snapshot.entries.get(path)?.id ?? '') : '',
  );
  const withEdgesOf = (files: number[], graph: PackedGraph): PackedGraph =>
    withEdgesReplaced(graph, new Map(files.map((file) => [file, edgesOf(pathAt(graph, file))])));

  const table = project.cache.tableAmong<Stored>('graphs', key);
  const stored = table.get('all');
  const constEnums = [...erasure.constEnums].sort().join();
  if (stored?.constEnums === constEnums && stored.linkerKey === linker.key) {
    const graph = {
      paths,
      links: decode(stored.links),
      starts: decode(stored.starts),
      troubled: stored.troubled,
    };
    const changed = positionsWhere(ids, (id, file) => id !== stored.ids[file]);
    const followed = new Set(stored.namesFollowed);
    const isFew = changed.length <= Math.max(FEW_FILES, ids.length * MOST_UPDATED_SHARE);
    if (
      isFew &&
      changed.every((file) =>
        sparesImporters(pathAt(graph, file), stored.ids[file], sources, followed),
      )
    ) {
      return withEdgesOf(changed, graph);
    }
  }

  const read = positionsWhere(ids, (id) => id !== '');
  const built = withEdgesOf(read, emptyGraph(paths));
  table.set('all', {
    links: encode(built.links),
    starts: encode(built.starts),
    troubled: built.troubled,
    ids,
    constEnums,
    linkerKey: linker.key,
    namesFollowed: [...erasure.namesFollowed],
  });
  return built;
});

function positionsWhere(
  ids: readonly string[],
  test: (id: string, file: number) => boolean,
): number[] {
  const files: number[] = [];
  ids.forEach((id, file) => {
    if (test(id, file)) files.push(file);
  });
  return files;
}

/**
 * The edges of other files depend on this one only for whether a name that they take is a type or a
 * value.
 */
function sparesImporters(
  path: string,
  formerId: string | undefined,
  sources: Sources,
  followed: ReadonlySet<string>,
): boolean {
  const before = formerId ? sources.formerFacts(path, formerId) : undefined;
  if (formerId && !before) return false;
  const isFollowed = ({ name }: ExportFact): boolean =>
    name === '*' ? followed.size > 0 : followed.has(name);
  const decisiveExports = (facts: FileFacts | undefined): string =>
    JSON.stringify(
      facts?.exports.filter(isFollowed).map(({ name, kind, from }) => [name, kind, from]) ?? [],
    );
  return decisiveExports(before) === decisiveExports(sources.factsOf(path));
}

function encode(numbers: Int32Array): string {
  return Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength).toString('base64');
}

function decode(text: string): Int32Array {
  return new Int32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);
}
