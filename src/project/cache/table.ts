import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { removeAbandoned, TEMPORARY_SUFFIX } from '../../base/atomic-write.ts';
import { openSegment, type Segment, Slot, writeSegment } from './segment.ts';

const MOST_SEGMENTS = 24;
const ENTRIES_PER_SEGMENT = 5_000;

/**
 * Values by a key that names their content, so an entry is never wrong, only absent. Each run adds
 * immutable segment files, named by their checksums: overlapping runs need no lock, and damage
 * shows when it is read.
 */
export class Table<Value> {
  readonly #folder: string | null;
  /** Oldest first. */
  readonly #slots = new Map<string, Slot<Value>>();
  readonly #unsaved = new Map<string, Slot<Value>>();
  readonly #opened: Segment[] = [];
  #segments: string[] = [];
  #holdsOutdated = false;

  /** Without a folder, it lasts only for this run. */
  constructor(folder: string | null) {
    this.#folder = folder;
    if (folder === null) return;
    for (const name of listFolder(folder).sort()) {
      const segment = name.endsWith(TEMPORARY_SUFFIX)
        ? undefined
        : openSegment(folder, name, this.#slots);
      if (!segment) continue;
      this.#opened.push(segment);
      this.#segments.push(name);
    }
  }

  close(): void {
    for (const segment of this.#opened) segment.close();
  }

  slot(key: string): Slot<Value> | undefined {
    const slot = this.#slots.get(key);
    if (slot) slot.isUsed = true;
    return slot;
  }

  get(key: string): Value | undefined {
    return this.slot(key)?.value;
  }

  set(key: string, value: Value, isFlagged = false): void {
    const slot = Object.assign(new Slot(value), { isFlagged, isUsed: true });
    this.#holdsOutdated ||= this.#slots.has(key) && !this.#unsaved.has(key);
    this.#slots.set(key, slot);
    this.#unsaved.set(key, slot);
  }

  async remember(key: string, compute: () => Promise<Value> | Value): Promise<Value> {
    let value = this.get(key);
    if (value === undefined) {
      value = await compute();
      this.set(key, value);
    }
    return value;
  }

  rememberSync(key: string, compute: () => Value): Value {
    const stored = this.get(key);
    if (stored !== undefined) return stored;
    const value = compute();
    this.set(key, value);
    return value;
  }

  /**
   * `spare` is how many entries that this run did not use survive a compaction. Twice as many set
   * one off, as do too many segments. Returns whether it wrote.
   */
  save(spare: number): boolean {
    const folder = this.#folder;
    if (folder === null || this.#unsaved.size === 0) return false;
    mkdirSync(folder, { recursive: true });
    removeAbandoned(folder);
    let unused = 0;
    for (const { isUsed } of this.#slots.values()) if (!isUsed) unused += 1;
    const isScattered =
      this.#segments.length >= MOST_SEGMENTS + this.#slots.size / ENTRIES_PER_SEGMENT;
    if (isScattered || this.#holdsOutdated || unused > 2 * spare) this.#compact(folder, spare);
    else this.#segments.push(...writeSegments(folder, [...this.#unsaved]));
    this.#unsaved.clear();
    return true;
  }

  #compact(folder: string, spare: number): void {
    const all = [...this.#slots];
    const unused = all.filter(([, { isUsed }]) => !isUsed);
    const replaced = this.#segments;
    this.#segments = writeSegments(folder, [
      ...unused.slice(Math.max(0, unused.length - spare)),
      ...all.filter(([, { isUsed }]) => isUsed),
    ]);
    for (const name of replaced)
      if (!this.#segments.includes(name)) rmSync(join(folder, name), { force: true });
  }
}

function writeSegments(folder: string, entries: [string, Slot<unknown>][]): string[] {
  const names: string[] = [];
  for (let from = 0; from < entries.length; from += ENTRIES_PER_SEGMENT) {
    names.push(writeSegment(folder, entries.slice(from, from + ENTRIES_PER_SEGMENT)));
  }
  return names;
}

export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
