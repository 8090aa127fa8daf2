import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { removeAbandoned, TEMPORARY_SUFFIX, writeAtomically } from '../base/atomic-write.ts';
import { digest } from '../base/hash.ts';

const MOST_SEGMENTS = 24;
const ENTRIES_PER_SEGMENT = 20_000;
/** Entries that a compacting run did not use are kept up to this number, or as many as it did use. */
const SPARE_ENTRIES = 4_000;

/**
 * Values by a key that names their content, so an entry is never wrong, only absent. Each run adds one immutable
 * segment file, named by its checksum: overlapping runs need no lock, and damage shows when it is read.
 */
export class Table<Value> {
  readonly #folder: string;
  /** Oldest first. */
  readonly #entries = new Map<string, Value>();
  readonly #used = new Set<string>();
  readonly #unsaved = new Set<string>();
  #segments: string[] = [];

  constructor(folder: string) {
    this.#folder = folder;
    for (const name of listFolder(folder).sort()) {
      if (!name.endsWith(TEMPORARY_SUFFIX)) this.#load(name);
    }
  }

  get(key: string): Value | undefined {
    const value = this.#entries.get(key);
    if (value !== undefined) this.#used.add(key);
    return value;
  }

  set(key: string, value: Value): void {
    this.#entries.set(key, value);
    this.#used.add(key);
    this.#unsaved.add(key);
  }

  async remember(key: string, compute: () => Promise<Value> | Value): Promise<Value> {
    let value = this.get(key);
    if (value === undefined) {
      value = await compute();
      this.set(key, value);
    }
    return value;
  }

  /** `spare` caps the unused entries that survive, for tables whose values are large. Returns whether it wrote. */
  save(spare = Math.max(SPARE_ENTRIES, this.#used.size)): boolean {
    if (this.#unsaved.size === 0) return false;
    mkdirSync(this.#folder, { recursive: true });
    const fullSegments = this.#entries.size / ENTRIES_PER_SEGMENT;
    if (this.#segments.length < MOST_SEGMENTS + fullSegments) this.#segments.push(...this.#write([...this.#unsaved]));
    else this.#compact(spare);
    this.#unsaved.clear();
    return true;
  }

  #compact(spare: number): void {
    const unused = [...this.#entries.keys()].filter((key) => !this.#used.has(key));
    const replaced = this.#segments;
    this.#segments = this.#write([...unused.slice(Math.max(0, unused.length - spare)), ...this.#used]);
    for (const name of replaced) if (!this.#segments.includes(name)) rmSync(join(this.#folder, name), { force: true });
    removeAbandoned(this.#folder);
  }

  #write(keys: string[]): string[] {
    const names: string[] = [];
    for (let from = 0; from < keys.length; from += ENTRIES_PER_SEGMENT) {
      const text = JSON.stringify(
        keys.slice(from, from + ENTRIES_PER_SEGMENT).map((key) => [key, this.#entries.get(key)]),
      );
      const name = `${Date.now().toString(36)}-${digest(text)}.json`;
      writeAtomically(join(this.#folder, name), text);
      names.push(name);
    }
    return names;
  }

  #load(name: string): void {
    const file = join(this.#folder, name);
    try {
      const bytes = readFileSync(file);
      if (!name.endsWith(`-${digest(bytes)}.json`)) {
        rmSync(file, { force: true });
        return;
      }
      for (const [key, value] of JSON.parse(bytes.toString()) as [string, Value][]) this.#entries.set(key, value);
      this.#segments.push(name);
    } catch {
      // Another run compacted it away, or the disk is read-only. Its entries are computed again.
    }
  }
}

export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
