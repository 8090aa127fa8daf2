import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../base/errors.ts';
import { codeFingerprint } from './fingerprint.ts';
import { listFolder, Table } from './table.ts';

/** Worktrees on different branches may have different versions installed. */
const VERSIONS_KEPT = 3;

/** What was computed from git objects, kept in git's common folder. Deleting it costs only time. */
export class Cache {
  readonly #home: string;
  readonly #tables = new Map<string, { table: Table<unknown>; spare: number | undefined }>();

  constructor(commonDir: string) {
    this.#home = join(commonDir, 'toolkit', 'cache');
  }

  table<Value>(name: string, spare?: number): Table<Value> {
    let opened = this.#tables.get(name);
    if (!opened) {
      opened = { table: new Table(join(this.#home, codeFingerprint(), name)), spare };
      this.#tables.set(name, opened);
    }
    return opened.table as Table<Value>;
  }

  /** A full or read-only disk must not cost the user an answer that is already computed. */
  save(): void {
    try {
      if (!existsSync(join(this.#home, codeFingerprint()))) this.#dropOldVersions();
      for (const { table, spare } of this.#tables.values()) table.save(spare);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
    }
  }

  #dropOldVersions(): void {
    const versions = listFolder(this.#home)
      .map((name) => join(this.#home, name))
      .map((folder) => ({ folder, time: statSync(folder).mtimeMs }))
      .sort((a, b) => b.time - a.time);
    for (const { folder } of versions.slice(VERSIONS_KEPT - 1)) rmSync(folder, { recursive: true, force: true });
  }
}
