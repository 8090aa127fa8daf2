import { once } from '../base/collections.ts';
import { decodeText } from '../base/text.ts';
import { deriveByBlob } from '../cache/by-blob.ts';
import type { Calls } from '../languages/calls.ts';
import { type Dialect, dialectOf, isScriptDialect } from '../languages/dialects.ts';
import { readSource } from '../languages/parsers/read.ts';
import type { Project } from '../project/project.ts';

/** A cached value for each JavaScript or Python file. The file is parsed only if `read` asks for its calls. */
export function deriveFromCalls<Value>(
  project: Project,
  paths: Iterable<string>,
  table: string,
  read: (text: string, calls: () => Promise<Calls>, isPython: boolean) => Promise<Value>,
): Promise<Map<string, Value>> {
  const wanted = [...paths].filter((path) => isScriptDialect(dialectOf(path)) || dialectOf(path) === 'python');
  return deriveByBlob(
    project.snapshot,
    wanted.flatMap((path) => project.snapshot.entries.get(path) ?? []),
    {
      table: project.cache.table<Value>(table),
      variant: ({ path }) => dialectOf(path) ?? '',
      prepare:
        () =>
        (content, { path }) => {
          const language = dialectOf(path) as Dialect;
          const calls = once(() => readSource({ read: 'calls', language, content }));
          return read(decodeText(content), calls, language === 'python');
        },
    },
  );
}
