import { compareText } from '../base/collections.ts';
import { isFixture } from '../base/file-roles.ts';
import type { Warning } from '../base/findings.ts';
import { isOwnFile } from '../base/own-files.ts';
import { deriveByBlob } from '../cache/by-blob.ts';
import type { Entry } from '../git/repository.ts';
import { type Dialect, dialectOf } from '../languages/dialects.ts';
import type { FileFacts, SkipReason } from '../languages/facts.ts';
import type { Reader } from '../languages/reader.ts';
import { loadReaders } from '../languages/readers.ts';
import { perProject } from '../project/project.ts';
import { loadMarkings, type Marking } from './exclusions.ts';

export interface Sources {
  /** The hand-written files, in order of path. */
  files: Map<string, FileFacts>;
  /** Left out of every answer, but read all the same, since a change reaches through them. */
  generated: Map<string, FileFacts>;
  skipped: Map<string, SkipReason>;
  warnings: Warning[];
  /** Of a hand-written or a generated file. */
  factsOf(path: string): FileFacts | undefined;
  /** Why any file, source or not, is left out. */
  skipReason(path: string): SkipReason | undefined;
}

const NEVER_READ = new Set<Marking | undefined>(['excluded', 'vendored', 'minified']);

const UNREAD_BECAUSE: Partial<Record<SkipReason, string>> = {
  'too large': 'not read, because it is larger than 8 MiB',
  unreadable: 'not read, because it is absent from this partial clone or cannot be opened',
};

/** The files in a language that we parse, in order of path, and how to get the facts of those that are read. */
export interface Reading {
  candidates: Entry[];
  wanted: Entry[];
  variant(entry: Entry): string;
  prepare(missing: Entry[]): Promise<(content: Buffer, entry: Entry) => FileFacts>;
}

/** For entries that are source files. */
export async function readersFor(entries: readonly Entry[]): Promise<(entry: Entry) => Reader> {
  const dialectFor = ({ path }: Entry): Dialect => dialectOf(path) as Dialect;
  const readerOf = await loadReaders(entries.map(dialectFor));
  return (entry) => readerOf(dialectFor(entry));
}

export const planReading = perProject(async (project): Promise<Reading> => {
  const markingOf = await loadMarkings(project);
  const candidates: Entry[] = [];
  for (const entry of project.snapshot.entries.values()) {
    if (entry.kind === 'file' && dialectOf(entry.path) && !isOwnFile(entry.path)) candidates.push(entry);
  }
  candidates.sort((a, b) => compareText(a.path, b.path));
  const isHandWritten = ({ path }: Entry): boolean => markingOf(path) === 'hand-written';
  return {
    candidates,
    wanted: candidates.filter(({ path }) => !NEVER_READ.has(markingOf(path))),
    variant: (entry) => `${dialectOf(entry.path)}${isHandWritten(entry) ? '!' : ''}`,
    async prepare(missing) {
      const [{ extractFacts }, readerOf] = await Promise.all([import('../languages/extract.ts'), readersFor(missing)]);
      return (content, entry) => extractFacts(content, readerOf(entry), isHandWritten(entry));
    },
  };
});

export const loadSources = perProject(async (project): Promise<Sources> => {
  const { snapshot, cache, onProgress } = project;
  const [markingOf, { candidates, wanted, variant, prepare }] = await Promise.all([
    loadMarkings(project),
    planReading(project),
  ]);
  const read = await deriveByBlob(snapshot, wanted, {
    table: cache.table<FileFacts>('facts'),
    variant,
    prepare,
    onProgress: (done, total) => onProgress({ task: 'Reading source files', done, total }),
  });

  const skipped = new Map<string, SkipReason>();
  const skipReason = (path: string): SkipReason | undefined => {
    const marking = markingOf(path);
    return marking === undefined || marking === 'hand-written' ? skipped.get(path) : marking;
  };
  const factsOf = (path: string): FileFacts | undefined => sources.files.get(path) ?? sources.generated.get(path);
  const sources: Sources = { files: new Map(), generated: new Map(), skipped, warnings: [], factsOf, skipReason };
  for (const { path } of candidates) {
    const facts = read.get(path);
    const reason = skipReason(path) ?? (facts ? facts.skip : 'unreadable');
    if (reason) skipped.set(path, reason);
    if (facts && reason === 'generated') sources.generated.set(path, facts);
    if (facts && !reason) sources.files.set(path, facts);
    const unread = reason && UNREAD_BECAUSE[reason];
    if (unread) sources.warnings.push({ path, message: unread, unread: true });
    else if (!reason && facts?.problem)
      sources.warnings.push({ path, ...facts.problem, ...(isFixture(path) && { routine: true }) });
  }
  return sources;
});
