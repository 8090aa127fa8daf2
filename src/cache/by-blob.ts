import { append } from '../base/collections.ts';
import type { Entry } from '../git/repository.ts';
import type { Snapshot } from '../git/snapshot.ts';
import type { Table } from './table.ts';

type Compute<Value> = (content: Buffer, entry: Entry) => Value;

export interface Derivation<Value> {
  table: Table<Value>;
  /** What the value depends on besides the content. */
  variant?: (entry: Entry) => string;
  /** Called only when something is missing, so that it can load a parser. */
  prepare: (missing: Entry[]) => Compute<Value> | Promise<Compute<Value>>;
  /** A cheaper way to get many values, where another stage has read the blobs anyway. */
  inBulk?: () => Promise<(entry: Entry) => Value | undefined>;
  onProgress?: (done: number, total: number) => void;
}

const FEW = 20;

/** A value for each entry, by path, reading only blobs that the cache has not seen. Absent blobs get none. */
export async function deriveByBlob<Value>(
  snapshot: Snapshot,
  entries: readonly Entry[],
  { table, variant, prepare, inBulk, onProgress }: Derivation<Value>,
): Promise<Map<string, Value>> {
  const keyOf = (entry: Entry): string => (variant ? `${entry.id} ${variant(entry)}` : entry.id);
  const values = new Map<string, Value>();
  const missing = new Map<string, Entry[]>();
  for (const entry of entries) {
    const value = table.get(keyOf(entry));
    if (value === undefined) append(missing, entry.id, entry);
    else values.set(entry.path, value);
  }
  if (missing.size === 0) return values;

  const fill = (id: string, valueFor: (entry: Entry) => Value | undefined): void => {
    for (const entry of missing.get(id) ?? []) {
      const value = table.get(keyOf(entry)) ?? valueFor(entry);
      if (value !== undefined) table.set(keyOf(entry), value);
    }
  };
  if (inBulk && missing.size > FEW) {
    const valueFor = await inBulk();
    for (const id of missing.keys()) fill(id, valueFor);
  } else {
    const compute = await prepare([...missing.values()].flat());
    let done = 0;
    await snapshot.readBlobs([...missing.keys()], (id, content) => {
      fill(id, (entry) => compute(content, entry));
      onProgress?.(++done, missing.size);
    });
  }
  // Filled again from the start, so that the order does not depend on what was cached.
  values.clear();
  for (const entry of entries) {
    const value = table.get(keyOf(entry));
    if (value !== undefined) values.set(entry.path, value);
  }
  return values;
}
