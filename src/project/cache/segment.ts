import { randomBytes } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { writeAtomically } from '../../base/atomic-write.ts';
import { once } from '../../base/collections.ts';

// A segment is the JSON of each value, followed by a list of their keys, lengths and flags. Its
// name holds its time, where that list starts, and its checksum.

type Contents = [keys: string[], lengths: number[], flagged: number[]];

const NAME = /^\w+-\w+-(\d+)-(\d+)\.segment$/;
/** Past this many single reads, one read of the whole file is cheaper. */
const MOST_SINGLE_READS = 100;
const scratch = once(() => Buffer.allocUnsafe(2 ** 17));

/** A cached value, which is read and parsed when it is first asked for. */
export class Slot<Value> {
  /** Chosen by whoever stored it, and known without parsing. */
  isFlagged = false;
  isUsed = false;
  #value: Value | undefined;
  readonly #segment: Segment | undefined;
  readonly #start: number;
  readonly #end: number;

  constructor(value: Value | undefined, segment?: Segment, start = 0, end = 0) {
    this.#value = value;
    this.#segment = segment;
    this.#start = start;
    this.#end = end;
  }

  get value(): Value {
    this.#value ??= JSON.parse(this.json()) as Value;
    return this.#value;
  }

  json(): string {
    return this.#segment ? this.#segment.text(this.#start, this.#end) : JSON.stringify(this.#value);
  }
}

/** It stays open, so another run can compact it away while this one still reads. */
export class Segment {
  #descriptor: number;
  readonly #size: number;
  #whole: Buffer | undefined;
  #reads = 0;

  constructor(file: string) {
    this.#descriptor = openSync(
      file,
      constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK,
    );
    this.#size = fstatSync(this.#descriptor).size;
  }

  /** Through a small buffer, since fresh memory costs more than the reading does. */
  checksum(): number {
    let sum = 0;
    for (let at = 0; at < this.#size; at += scratch().length) {
      sum = crc32(this.#read(at, Math.min(this.#size, at + scratch().length)), sum);
    }
    return sum;
  }

  text(start: number, end = this.#size): string {
    if (++this.#reads > MOST_SINGLE_READS)
      this.#whole ??= this.#read(0, this.#size, Buffer.allocUnsafe(this.#size));
    return this.#whole
      ? this.#whole.toString('utf8', start, end)
      : this.#read(start, end).toString();
  }

  close(): void {
    if (this.#descriptor !== -1) closeSync(this.#descriptor);
    this.#descriptor = -1;
  }

  #read(
    start: number,
    end: number,
    into = end - start > scratch().length ? Buffer.allocUnsafe(end - start) : scratch(),
  ): Buffer {
    let filled = 0;
    for (let read = 1; read > 0 && filled < end - start; filled += read) {
      read = readSync(this.#descriptor, into, filled, end - start - filled, start + filled);
    }
    return into.subarray(0, filled);
  }
}

/** Gives the name of the file. */
export function writeSegment(folder: string, entries: readonly [string, Slot<unknown>][]): string {
  const texts = entries.map(([, slot]) => slot.json());
  const lengths = texts.map((text) => Buffer.byteLength(text));
  const contents: Contents = [
    entries.map(([key]) => key),
    lengths,
    entries.flatMap(([, slot], at) => (slot.isFlagged ? at : [])),
  ];
  const bytes = Buffer.from(texts.join('') + JSON.stringify(contents));
  const listStart = lengths.reduce((sum, length) => sum + length, 0);
  const name = `${Date.now().toString(36)}-${randomBytes(4).toString('hex')}-${listStart}-${crc32(bytes)}.segment`;
  writeAtomically(join(folder, name), bytes);
  return name;
}

/** Adds its entries to `slots`. A damaged segment is removed. */
export function openSegment<Value>(
  folder: string,
  name: string,
  slots: Map<string, Slot<Value>>,
): Segment | undefined {
  let segment: Segment | undefined;
  try {
    segment = new Segment(join(folder, name));
    const [, listStart, checksum] = NAME.exec(name) ?? [];
    if (segment.checksum() === Number(checksum)) {
      const [keys, lengths, flagged] = JSON.parse(segment.text(Number(listStart))) as Contents;
      const flags = new Set(flagged);
      let start = 0;
      keys.forEach((key, at) => {
        const end = start + (lengths[at] ?? 0);
        const slot = new Slot<Value>(undefined, segment, start, end);
        slot.isFlagged = flags.has(at);
        slots.set(key, slot);
        start = end;
      });
      return segment;
    }
    rmSync(join(folder, name), { force: true });
  } catch {
    // Another run compacted it away, or the disk is read-only. Its entries are computed again.
  }
  segment?.close();
  return undefined;
}
