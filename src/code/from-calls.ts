import { once } from '../base/collections.ts';
import { decodeText } from '../base/text.ts';
import { dialectOf, followsNames, languageWithDialect } from '../plugins/languages/all.ts';
import type { Calls } from '../plugins/languages/calls.ts';
import type { Language } from '../plugins/languages/language.ts';
import { deriveByBlob } from '../project/cache/by-blob.ts';
import type { Project } from '../project/project.ts';
import { readSource } from './parsers/read.ts';

/** A file's content without its path, so that whatever is made of it can be cached by its blob. */
export interface SourceText {
  text: string;
  language: Language;
  /** Parses the file. Most files can be ruled out by their text first. */
  loadCalls(): Promise<Calls>;
}

/** A cached value for each of `paths` whose language has its calls read. */
export function deriveFromCalls<Value>(
  project: Project,
  paths: Iterable<string>,
  table: string,
  read: (file: SourceText) => Promise<Value>,
): Promise<Map<string, Value>> {
  return deriveFromTexts(project, [...paths].filter(followsNames), table, read);
}

/** The same for source files of any language. */
export function deriveFromTexts<Value>(
  project: Project,
  paths: Iterable<string>,
  table: string,
  read: (file: SourceText) => Promise<Value>,
): Promise<Map<string, Value>> {
  const entries = [...paths].flatMap((path) => project.snapshot.entries.get(path) ?? []);
  return deriveByBlob(project.snapshot, entries, {
    table: project.cache.table<Value>(table),
    variant: ({ path }) => dialectOf(path) ?? '',
    prepare: () => (content, dialect) =>
      read({
        text: decodeText(content),
        language: languageWithDialect(dialect),
        loadCalls: once(() => readSource({ read: 'calls', language: dialect, content })),
      }),
  });
}
