import { lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../../base/errors.ts';
import { foldersUpFrom } from '../../base/paths.ts';
import { codeFingerprint } from './fingerprint.ts';
import { listFolder, Table } from './table.ts';

const HOME = 'toolkit/cache';
/** Worktrees on different branches may have different versions installed. */
const VERSIONS_KEPT = 3;
const TABLES_PER_FAMILY = 8;
const LEAST_SPARE_ENTRIES = 4_000;

/** What was computed from git objects, kept in git's common folder. Deleting it costs only time. */
export class Cache {
  readonly #commonDir: string;
  readonly #own = `${HOME}/${codeFingerprint()}`;
  readonly #families = new Set<string>();
  readonly #tables = new Map<string, { table: Table<unknown>; spare: number | undefined }>();

  constructor(commonDir: string) {
    this.#commonDir = commonDir;
  }

  isEmpty(): boolean {
    return listFolder(join(this.#commonDir, this.#own)).length === 0;
  }

  /** `spare` caps the unused entries that are kept, for tables whose values are large. */
  table<Value>(name: string, spare?: number): Table<Value> {
    let opened = this.#tables.get(name);
    if (!opened) {
      opened = { table: new Table(this.#placeFor(`${this.#own}/${name}`)), spare };
      this.#tables.set(name, opened);
    }
    return opened.table as Table<Value>;
  }

  /**
   * One of many tables that each serve one state of the repository. Only the newest few are kept.
   */
  tableAmong<Value>(family: string, name: string): Table<Value> {
    this.#families.add(family);
    return this.table(`${family}/${name}`);
  }

  /**
   * A full or read-only disk must not cost the user an answer that is already computed. A run that
   * asked about a few files leaves room for all `files` of the repository.
   */
  save(files: number): void {
    try {
      const changed = [...this.#tables.values()].filter(({ table, spare }) =>
        table.save(spare ?? Math.max(LEAST_SPARE_ENTRIES, files)),
      );
      if (changed.length === 0) return;
      this.#keepNewest(HOME, VERSIONS_KEPT);
      for (const family of this.#families)
        this.#keepNewest(`${this.#own}/${family}`, TABLES_PER_FAMILY);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
    }
  }

  close(): void {
    for (const { table } of this.#tables.values()) table.close();
  }

  /**
   * Null where a link is on the way, since pruning would then delete what is not ours. A stray file
   * is removed.
   */
  #placeFor(path: string): string | null {
    try {
      for (const part of [...foldersUpFrom(path)].reverse().slice(1)) {
        const stats = lstatSync(join(this.#commonDir, part), { throwIfNoEntry: false });
        if (!stats) break;
        if (stats.isDirectory()) continue;
        if (!stats.isFile() || !part.startsWith(HOME)) return null;
        rmSync(join(this.#commonDir, part), { force: true });
      }
      return join(this.#commonDir, path);
    } catch {
      return null;
    }
  }

  #keepNewest(path: string, kept: number): void {
    const parent = this.#placeFor(path);
    const folders = parent === null ? [] : listFolder(parent).map((name) => join(parent, name));
    if (folders.length <= kept) return;
    const dated = folders.map((folder) => ({ folder, time: lstatSync(folder).mtimeMs }));
    // A version's folder keeps its time while its tables change, so the one in use may look old.
    const isInUse = (folder: string): boolean => folder === join(this.#commonDir, this.#own);
    dated.sort((a, b) => Number(isInUse(b.folder)) - Number(isInUse(a.folder)) || b.time - a.time);
    for (const { folder } of dated.slice(kept)) rmSync(folder, { recursive: true, force: true });
  }
}
