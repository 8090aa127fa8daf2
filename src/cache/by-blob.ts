import { append } from '../base/collections.ts';
import type { Entry } from '../git/repository.ts';
import type { Snapshot } from '../git/snapshot.ts';
import { MachineFailure } from '../languages/machine-failure.ts';
import type { Slot } from './segment.ts';
import type { Table } from './table.ts';

type Compute<Value> = (content: Buffer, entry: Entry) => Value | Promise<Value>;

export interface Derivation<Value> {
  table: Table<Value>;
  /** What the value depends on besides the content. */
  variant?: (entry: Entry) => string;
  /** Called only when something is missing, so that it can start a parser. */
  prepare: (missing: Entry[]) => Compute<Value> | Promise<Compute<Value>>;
  /** A cheaper way to get many values, where another stage has read the blobs anyway. */
  inBulk?: () => Promise<(entry: Entry) => Value | undefined>;
  isFlagged?: (value: Value) => boolean;
  onProgress?: (done: number, total: number) => void;
}

const FEW = 20;
/** Git reads faster than anything parses, so it is held back while this much waits. */
const MOST_BYTES_WAITING = 16 * 2 ** 20;

/** Two snapshots that are read at once share most blobs, so the second waits and then finds them cached. */
const turns = new WeakMap<object, Promise<unknown>>();

export function blobKey(id: string, variant: string | undefined): string {
  return variant === undefined ? id : `${id} ${variant}`;
}

/** A value for each entry, by path, reading only blobs that the cache has not seen. Absent blobs get none. */
export async function deriveByBlob<Value>(
  snapshot: Snapshot,
  entries: readonly Entry[],
  derivation: Derivation<Value>,
): Promise<Map<string, Value>> {
  const slots = await deriveSlots(snapshot, entries, derivation);
  const values = new Map<string, Value>();
  slots.forEach((slot, at) => {
    if (slot) values.set((entries[at] as Entry).path, slot.value);
  });
  return values;
}

/** The same in the order of `entries`, and without parsing what was cached. */
export async function deriveSlots<Value>(
  snapshot: Snapshot,
  entries: readonly Entry[],
  derivation: Derivation<Value>,
): Promise<(Slot<Value> | undefined)[]> {
  const { table, variant } = derivation;
  const keyOf = (entry: Entry): string => blobKey(entry.id, variant?.(entry));
  const slots = entries.map((entry) => table.slot(keyOf(entry)));
  const absent = entries.filter((_, at) => !slots[at]);
  if (absent.length === 0) return slots;

  const fill = (): Promise<void> => {
    const missing = new Map(absent.filter((entry) => !table.slot(keyOf(entry))).map((entry) => [keyOf(entry), entry]));
    return computeMissing(snapshot, missing, derivation);
  };
  const turn = (turns.get(table) ?? Promise.resolve()).then(fill, fill);
  turns.set(table, turn);
  await turn;
  return slots.map((slot, at) => slot ?? table.slot(keyOf(entries[at] as Entry)));
}

async function computeMissing<Value>(
  snapshot: Snapshot,
  missing: ReadonlyMap<string, Entry>,
  { table, prepare, inBulk, isFlagged, onProgress }: Derivation<Value>,
): Promise<void> {
  if (missing.size === 0) return;
  const store = (key: string, value: Value | undefined): void => {
    if (value !== undefined) table.set(key, value, isFlagged?.(value));
  };
  if (inBulk && missing.size > FEW) {
    const valueFor = await inBulk();
    for (const [key, entry] of missing) store(key, valueFor(entry));
    return;
  }

  const compute = await prepare([...missing.values()]);
  const keysByBlob = new Map<string, string[]>();
  for (const [key, { id }] of missing) append(keysByBlob, id, key);
  const running = new Set<Promise<void>>();
  const failures: unknown[] = [];
  let [done, waiting] = [0, 0];
  const derive = async (id: string, content: Buffer): Promise<void> => {
    waiting += content.length;
    try {
      for (const key of keysByBlob.get(id) ?? []) store(key, await compute(content, missing.get(key) as Entry));
      onProgress?.(++done, keysByBlob.size);
    } catch (error) {
      const path = missing.get(keysByBlob.get(id)?.[0] ?? '')?.path;
      failures.push(error instanceof MachineFailure ? new MachineFailure(error.reason, path) : error);
    }
    waiting -= content.length;
  };
  await snapshot.readBlobs([...keysByBlob.keys()], (id, content) => {
    if (failures.length > 0) throw failures[0];
    const task = derive(id, content).then(() => void running.delete(task));
    running.add(task);
    const [oldest] = running;
    return waiting > MOST_BYTES_WAITING ? oldest : undefined;
  });
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
}
