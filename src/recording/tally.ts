import { append } from '../base/collections.ts';
import type { FileFunctions } from '../plugins/languages/functions.ts';
import type { Recording } from './recording.ts';
import { type RecordedFile, type RecordedFunction, TOP_LEVEL } from './recording.ts';

type Lists = Map<string, number[]>;

/** Counts which tests used what. The tests must come in order. */
export class Tally {
  readonly #ran = new Map<string, Lists>();
  readonly #read: Lists = new Map();
  readonly #listed: Lists = new Map();
  readonly #shared = new Set<string>();

  ran(path: string, id: string, test: number): void {
    note(this.#functionsOf(path), id, test);
  }

  read(path: string, test: number): void {
    note(this.#read, path, test);
  }

  listed(folder: string, test: number): void {
    if (folder !== '..') note(this.#listed, folder, test);
  }

  shared(path: string, id: string): void {
    this.#functionsOf(path);
    this.#shared.add(`${path}\0${id}`);
  }

  wasLoaded(path: string): boolean {
    return this.#ran.has(path);
  }

  paths(): string[] {
    return [...this.#ran.keys(), ...this.#read.keys()];
  }

  folders(hashOf: (folder: string) => string): Recording['folders'] {
    return Object.fromEntries(
      [...this.#listed].map(([path, listedBy]) => [path, { hash: hashOf(path), listedBy }]),
    );
  }

  /** Without a table, to load a file counts as reading it, as for JSON or a stylesheet. */
  usesOf(path: string, table: FileFunctions | undefined): Omit<RecordedFile, 'blob'> {
    const ran = this.#ran.get(path);
    const readBy = [...(this.#read.get(path) ?? []), ...((!table && ran?.get(TOP_LEVEL)) || [])];
    const functions = new Map<string, RecordedFunction>();
    for (const { id, hash, mentions } of table
      ? [{ ...table.topLevel, id: TOP_LEVEL }, ...table.functions]
      : []) {
      const isShared = this.#shared.has(`${path}\0${id}`);
      functions.set(id, {
        hash,
        mentions: mentions.join(' '),
        ranBy: ran?.get(id) ?? [],
        ...(isShared && { isShared }),
      });
    }
    return {
      ...(readBy.length > 0 && { readBy: [...new Set(readBy)] }),
      ...(table && { functions: Object.fromEntries(functions) }),
    };
  }

  #functionsOf(path: string): Lists {
    const lists = this.#ran.get(path) ?? new Map();
    this.#ran.set(path, lists);
    return lists;
  }
}

function note(lists: Lists, key: string, test: number): void {
  if (lists.get(key)?.at(-1) !== test) append(lists, key, test);
}
