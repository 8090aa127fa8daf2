import { LARGEST_SOURCE } from '../../base/limits.ts';
import { decodeText } from '../../base/text.ts';
import type { Entry } from '../../git/repository.ts';
import type { Snapshot } from '../../git/snapshot.ts';
import { deriveByBlob } from './by-blob.ts';
import type { Cache } from './cache.ts';

/** Small files that every run needs, by path. From the cache they cost no git process. */
export function readSmallTexts(
  snapshot: Snapshot,
  entries: readonly Entry[],
  cache: Cache,
): Promise<Map<string, string>> {
  return deriveByBlob(snapshot, entries, {
    table: cache.table<string>('texts', 100),
    mostBytes: LARGEST_SOURCE,
    prepare: () => decodeText,
  });
}
