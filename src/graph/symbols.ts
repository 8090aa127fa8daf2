import { deriveByBlob } from '../cache/by-blob.ts';
import type { Entry } from '../git/repository.ts';
import { type Dialect, dialectOf } from '../languages/dialects.ts';
import type { FileFacts } from '../languages/facts.ts';
import { EFFECTS, type FileSymbols, type Fingerprint, type Use } from '../languages/symbols.ts';
import type { Project } from '../project/project.ts';
import { loadSources } from './sources.ts';

export interface Symbols extends FileSymbols {
  /** Set when the file could not be parsed, so that one declaration stands for all of it. */
  opaque?: true;
}

type Extractors = typeof import('../languages/extract-symbols.ts');

async function derive<Value>(
  project: Project,
  paths: Iterable<string>,
  table: string,
  pick: (extractors: Extractors) => (content: Buffer, dialect: Dialect) => Value,
): Promise<Map<string, Value>> {
  const { factsOf } = await loadSources(project);
  const entries = [...paths].filter(factsOf).map((path) => project.snapshot.entries.get(path) as Entry);
  if (entries.length === 0) return new Map();
  return deriveByBlob(project.snapshot, entries, {
    table: project.cache.table<Value>(table),
    variant: ({ path }) => dialectOf(path) ?? '',
    async prepare() {
      const extract = pick(await import('../languages/extract-symbols.ts'));
      return (content, { path }) => extract(content, dialectOf(path) as Dialect);
    },
    onProgress: (done, total) => project.onProgress({ task: 'Following names', done, total }),
  });
}

/** For those of `paths` that are source files. They are read only on need, since few commands want them. */
export async function loadSymbols(project: Project, paths: Iterable<string>): Promise<Map<string, Symbols>> {
  const [{ factsOf }, read] = await Promise.all([
    loadSources(project),
    derive(project, paths, 'symbols', ({ extractSymbols }) => extractSymbols),
  ]);
  return new Map([...read].map(([path, symbols]) => [path, completed(symbols, factsOf(path) as FileFacts)]));
}

export function loadFingerprints(
  project: Project,
  paths: Iterable<string>,
): Promise<Map<string, Record<string, Fingerprint> | false>> {
  return derive(project, paths, 'fingerprints', ({ extractFingerprints }) => extractFingerprints);
}

/** An import that no declaration accounts for, such as a type in a comment, counts for the file as a whole. */
function completed(symbols: FileSymbols | false, { imports, lines }: FileFacts): Symbols {
  const loose = symbols ? imports.filter(({ inComment }) => inComment) : imports;
  const uses = loose.flatMap(({ specifier, names, line, kind }) =>
    (names.length > 0 ? names : ['*']).map(
      (name): Use => ({ specifier, name, line, ...(kind === 'type' && { asType: true, inBody: true }) }),
    ),
  );
  if (!symbols)
    return {
      declarations: [{ name: EFFECTS, ranges: [[1, lines]], uses }],
      exports: [],
      mayExportMore: true,
      opaque: true,
    };
  return uses.length === 0
    ? symbols
    : { ...symbols, declarations: [...symbols.declarations, { name: EFFECTS, ranges: [], uses }] };
}
