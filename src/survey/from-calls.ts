import { once } from '../base/collections.ts';
import { decodeText } from '../base/text.ts';
import { deriveByBlob } from '../cache/by-blob.ts';
import { readersFor } from '../graph/sources.ts';
import type { Calls } from '../languages/calls.ts';
import { dialectOf, isScriptDialect } from '../languages/dialects.ts';
import { unlessTooDeep } from '../languages/extract.ts';
import type { Project } from '../project/project.ts';

const NO_CALLS: Calls = { calls: [], assignments: [] };

/** A cached value for each JavaScript or Python file. The file is parsed only if `read` asks for its calls. */
export function deriveFromCalls<Value>(
  project: Project,
  paths: Iterable<string>,
  table: string,
  read: (text: string, calls: () => Calls, isPython: boolean) => Value,
): Promise<Map<string, Value>> {
  const wanted = [...paths].filter((path) => isScriptDialect(dialectOf(path)) || dialectOf(path) === 'python');
  return deriveByBlob(
    project.snapshot,
    wanted.flatMap((path) => project.snapshot.entries.get(path) ?? []),
    {
      table: project.cache.table<Value>(table),
      variant: ({ path }) => dialectOf(path) ?? '',
      async prepare(missing) {
        const readerOf = await readersFor(missing);
        return (content, entry) => {
          const text = decodeText(content);
          const calls = once(() => unlessTooDeep(() => readerOf(entry).calls?.(text) ?? NO_CALLS, NO_CALLS));
          return read(text, calls, dialectOf(entry.path) === 'python');
        };
      },
    },
  );
}
