import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../base/hash.ts';
import type { Table } from './cache/table.ts';
import type { Project } from './project.ts';

/**
 * Caches what was found out from the history behind the snapshot's commit. The key is made here,
 * from everything that a project has besides its files, so no caller can leave an input out.
 * `about` tells questions of one kind apart.
 *
 * A shallow or partial clone can gain history while its commit stays the same, so what it saw is
 * never kept.
 */
export async function rememberOfHistory<Value>(
  { repository, snapshot, config, cache }: Project,
  kind: string,
  about: string,
  compute: () => Promise<Value>,
): Promise<Value> {
  if (!snapshot.commit || repository.shallow) return compute();
  const table = cache.tableAmong<Value>(
    kind,
    digest(snapshot.commit.id, JSON.stringify(config), repository.backend),
  );
  const known = table.get(about);
  if (known !== undefined) return known;
  const value = await compute();
  if (!(await repository.isPartial())) table.set(about, value);
  return value;
}

/**
 * A table for what the diff of a commit shows, by the commit's id. That also depends on who looks,
 * on whether the blobs are there, and on the one file of attributes that git cannot be kept from
 * reading.
 */
export async function tableOfDiffs<Value>(
  { repository, cache }: Project,
  kind: string,
): Promise<Table<Value>> {
  const file = join(repository.commonDir, 'info', 'attributes');
  const attributes = statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : '';
  return cache.tableAmong(
    kind,
    digest(repository.backend, String(await repository.isPartial()), attributes),
  );
}
