import { memoize } from '../../base/collections.ts';
import { extensionOf, folderOf } from '../../base/paths.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { Memory } from '../baskets.ts';
import { type Words, wordsOf } from '../likeness.ts';
import type { Lineage } from '../lineage.ts';

/** What a path says by itself. */
export interface Traits extends Words {
  path: string;
  folder: string;
  extension: string;
  isTest: boolean;
}

const NO_FILES: ReadonlySet<Lineage> = new Set();

/**
 * Finds the files that people have edited, by folder and by the words of their names. A backtest
 * keeps one catalog for all its commits, so each pays only for the files that came, moved or went.
 */
export class Catalog {
  readonly traitsOf = memoize(
    (path: string): Traits => ({
      ...wordsOf(path),
      path,
      folder: folderOf(path),
      extension: extensionOf(path),
      isTest: isTestCode(path),
    }),
  );
  private readonly listed = new Map<Lineage, Traits>();
  private readonly byFolder = new Map<string, Set<Lineage>>();
  private readonly byWord = new Map<string, Set<Lineage>>();
  private entriesRead = 0;

  catchUp({ journal, pathOf }: Memory): void {
    for (const file of journal.slice(this.entriesRead)) {
      const path = pathOf(file);
      if (path === this.listed.get(file)?.path) continue;
      this.remove(file);
      if (path !== undefined) this.add(file, this.traitsOf(path));
    }
    this.entriesRead = journal.length;
  }

  /** Undefined for a file that is gone. */
  find(file: Lineage): Traits | undefined {
    return this.listed.get(file);
  }

  inFolder(folder: string): ReadonlySet<Lineage> {
    return this.byFolder.get(folder) ?? NO_FILES;
  }

  namedWith(word: string): ReadonlySet<Lineage> {
    return this.byWord.get(word) ?? NO_FILES;
  }

  private add(file: Lineage, traits: Traits): void {
    this.listed.set(file, traits);
    addTo(this.byFolder, traits.folder, file);
    for (const word of traits.ofName) addTo(this.byWord, word, file);
  }

  private remove(file: Lineage): void {
    const traits = this.listed.get(file);
    if (!traits) return;
    this.listed.delete(file);
    this.byFolder.get(traits.folder)?.delete(file);
    for (const word of traits.ofName) this.byWord.get(word)?.delete(file);
  }
}

function addTo(sets: Map<string, Set<Lineage>>, key: string, file: Lineage): void {
  sets.set(key, (sets.get(key) ?? new Set<Lineage>()).add(file));
}
