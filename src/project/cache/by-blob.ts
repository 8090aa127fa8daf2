import { groupBy } from '../../base/collections.ts';
import { MachineFailure } from '../../base/machine-failure.ts';
import type { Entry } from '../../git/repository.ts';
import type { Snapshot } from '../../git/snapshot.ts';
import { tooLarge } from '../../git/snapshot.ts';
import type { Slot } from './segment.ts';
import type { Table } from './table.ts';

/**
 * It is given exactly what the key holds, and no path, so a value cannot depend on what the key
 * leaves out.
 */
type Compute<Value> = (content: Buffer, variant: string) => Value | Promise<Value>;

export interface Derivation<Value> {
  table: Table<Value>;
  /** What the value depends on besides the content. */
  variant?: (entry: Entry) => string;
  /** Called only when something is missing, so that it can start a parser. */
  prepare: (variants: Set<string>) => Compute<Value> | Promise<Compute<Value>>;
  /** A cheaper way to get many values, where another stage has read the blobs anyway. */
  inBulk?: () => Promise<(entry: Entry) => Value | undefined>;
  /** A larger blob is an error. */
  mostBytes?: number;
  isFlagged?: (value: Value) => boolean;
  onProgress?: (done: number, total: number) => void;
}

const FEW = 20;
/** Git reads faster than anything parses, so it is held back while this much waits. */
const MOST_BYTES_WAITING = 16 * 2 ** 20;

/**
 * Two snapshots that are read at once share most blobs, so the second waits and then finds them
 * cached.
 */
const turns = new WeakMap<object, Promise<unknown>>();

export function blobKey(id: string, variant: string | undefined): string {
  return variant === undefined ? id : `${id} ${variant}`;
}

/**
 * A value for each entry, by path, reading only blobs that the cache has not seen. Absent blobs get
 * none.
 */
export async function deriveByBlob<Value>(
  snapshot: Snapshot,
  entries: readonly Entry[],
  derivation: Derivation<Value>,
): Promise<Map<string, Value>> {
  const slots = await deriveSlots(snapshot, entries, derivation);
  const values = new Map<string, Value>();
  entries.forEach(({ path }, at) => {
    const slot = slots[at];
    if (slot) values.set(path, slot.value);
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
    const missing = new Map(
      absent.filter((entry) => !table.slot(keyOf(entry))).map((entry) => [keyOf(entry), entry]),
    );
    return computeMissing(snapshot, missing, derivation);
  };
  const turn = (turns.get(table) ?? Promise.resolve()).then(fill, fill);
  turns.set(table, turn);
  await turn;
  return entries.map((entry, at) => slots[at] ?? table.slot(keyOf(entry)));
}

async function computeMissing<Value>(
  snapshot: Snapshot,
  missing: ReadonlyMap<string, Entry>,
  {
    table,
    variant = () => '',
    prepare,
    inBulk,
    mostBytes = Infinity,
    isFlagged,
    onProgress,
  }: Derivation<Value>,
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

  const compute = await prepare(new Set([...missing.values()].map(variant)));
  const byBlob = groupBy(missing, ([, entry]) => entry.id);
  const running = new Set<Promise<void>>();
  const failures: unknown[] = [];
  let done = 0;
  let waiting = 0;
  const derive = async (id: string, content: Buffer): Promise<void> => {
    waiting += content.length;
    for (const [key, entry] of byBlob.get(id) ?? []) {
      try {
        if (content.length > mostBytes) throw tooLarge(entry.path, mostBytes);
        store(key, await compute(content, variant(entry)));
      } catch (error) {
        failures.push(
          error instanceof MachineFailure ? new MachineFailure(error.reason, entry.path) : error,
        );
        break;
      }
    }
    done += 1;
    onProgress?.(done, byBlob.size);
    waiting -= content.length;
  };
  await snapshot.readBlobs([...byBlob.keys()], (id, content) => {
    if (failures.length > 0) throw failures[0];
    const task = derive(id, content).then(() => void running.delete(task));
    running.add(task);
    const [oldest] = running;
    return waiting > MOST_BYTES_WAITING ? oldest : undefined;
  });
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
}
