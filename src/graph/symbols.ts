import { decodeText } from '../base/text.ts';
import { deriveByBlob } from '../cache/by-blob.ts';
import type { Entry } from '../git/repository.ts';
import { dialectOf } from '../languages/dialects.ts';
import { unlessTooDeep } from '../languages/extract.ts';
import type { FileFacts } from '../languages/facts.ts';
import type { Reader } from '../languages/reader.ts';
import { type Declaration, EFFECTS, type FileSymbols, type Fingerprint, type Use } from '../languages/symbols.ts';
import type { Project } from '../project/project.ts';
import { OWN_PACKAGE } from './edges.ts';
import { loadSources, readersFor } from './sources.ts';

export interface Symbols extends FileSymbols {
  /** Why one declaration stands for all of the file, where it does. */
  opaque?: string;
}

async function derive<Value>(
  project: Project,
  paths: Iterable<string>,
  table: string,
  read: (reader: Reader, text: string) => Value | undefined,
): Promise<Map<string, Value | false>> {
  const { factsOf } = await loadSources(project);
  const entries = [...paths].filter(factsOf).map((path) => project.snapshot.entries.get(path) as Entry);
  if (entries.length === 0) return new Map();
  return deriveByBlob(project.snapshot, entries, {
    table: project.cache.table<Value | false>(table),
    variant: ({ path }) => dialectOf(path) ?? '',
    async prepare(missing) {
      const readerOf = await readersFor(missing);
      return (content, entry) =>
        unlessTooDeep<Value | false>(() => read(readerOf(entry), decodeText(content)) ?? false, false);
    },
    onProgress: (done, total) => project.onProgress({ task: 'Following names', done, total }),
  });
}

/** For those of `paths` that are source files. They are read only on need, since few commands want them. */
export async function loadSymbols(project: Project, paths: Iterable<string>): Promise<Map<string, Symbols>> {
  const [{ factsOf }, read] = await Promise.all([
    loadSources(project),
    derive(project, paths, 'symbols', (reader, text) => reader.symbols?.(text)),
  ]);
  return new Map([...read].map(([path, symbols]) => [path, completed(symbols, factsOf(path) as FileFacts)]));
}

export function loadFingerprints(
  project: Project,
  paths: Iterable<string>,
): Promise<Map<string, Record<string, Fingerprint> | false>> {
  return derive(project, paths, 'fingerprints', (reader, text) => reader.fingerprints?.(text));
}

/** An import that no declaration accounts for, such as a type in a comment, counts for the file as a whole. */
function completed(symbols: FileSymbols | false, facts: FileFacts): Symbols {
  const { imports, lines } = facts;
  const loose = symbols ? imports.filter(({ inComment }) => inComment) : imports;
  const uses = loose.flatMap(({ specifier, names, line, kind }) =>
    (names.length > 0 ? names : ['*']).map(
      (name): Use => ({ specifier, name, line, ...(kind === 'type' && { asType: true, inBody: true }) }),
    ),
  );
  if (!symbols) {
    const declaration: Declaration = {
      name: EFFECTS,
      ranges: [[1, lines]],
      uses: [...uses, { specifier: OWN_PACKAGE, name: '*', line: 1 }],
    };
    return { declarations: [declaration], exports: [], mayExportMore: true, opaque: whyOpaque(facts) };
  }
  return uses.length === 0
    ? symbols
    : { ...symbols, declarations: [...symbols.declarations, { name: EFFECTS, ranges: [], uses }] };
}

export function whyOpaque(facts: FileFacts | undefined): string {
  return facts?.problem ? 'it could not be parsed' : 'its names are not followed';
}
