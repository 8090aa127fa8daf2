import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../base/errors.ts';
import { codeFingerprint } from './fingerprint.ts';
import { listFolder, Table } from './table.ts';

/** Worktrees on different branches may have different versions installed. */
const VERSIONS_KEPT = 3;
const TABLES_PER_FAMILY = 8;
const LEAST_SPARE_ENTRIES = 4_000;

/** What was computed from git objects, kept in git's common folder. Deleting it costs only time. */
export class Cache {
  readonly #home: string;
  readonly #families = new Set<string>();
  readonly #tables = new Map<string, { table: Table<unknown>; spare: number | undefined }>();

  constructor(commonDir: string) {
    this.#home = join(commonDir, 'toolkit', 'cache');
  }

  isEmpty(): boolean {
    return listFolder(join(this.#home, codeFingerprint())).length === 0;
  }

  /** `spare` caps the unused entries that are kept, for tables whose values are large. */
  table<Value>(name: string, spare?: number): Table<Value> {
    let opened = this.#tables.get(name);
    if (!opened) {
      opened = { table: new Table(join(this.#home, codeFingerprint(), name)), spare };
      this.#tables.set(name, opened);
    }
    return opened.table as Table<Value>;
  }

  /** One of many tables that each serve one state of the repository. Only the newest few are kept. */
  tableAmong<Value>(family: string, name: string): Table<Value> {
    this.#families.add(family);
    return this.table(`${family}/${name}`);
  }

  /**
   * A full or read-only disk must not cost the user an answer that is already computed. A run that asked about a few
   * files leaves room for all `files` of the repository.
   */
  save(files: number): void {
    try {
      const changed = [...this.#tables.values()].filter(({ table, spare }) =>
        table.save(spare ?? Math.max(LEAST_SPARE_ENTRIES, files)),
      );
      if (changed.length === 0) return;
      keepNewest(this.#home, VERSIONS_KEPT);
      for (const family of this.#families) keepNewest(join(this.#home, codeFingerprint(), family), TABLES_PER_FAMILY);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
    }
  }

  close(): void {
    for (const { table } of this.#tables.values()) table.close();
  }
}

function keepNewest(parent: string, kept: number): void {
  const names = listFolder(parent);
  if (names.length <= kept) return;
  const folders = names.map((name) => ({ folder: join(parent, name), time: statSync(join(parent, name)).mtimeMs }));
  for (const { folder } of folders.sort((a, b) => b.time - a.time).slice(kept))
    rmSync(folder, { recursive: true, force: true });
}
