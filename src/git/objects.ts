import { createHash } from 'node:crypto';
import { once } from '../base/collections.ts';
import { LARGEST_FILE } from '../base/limits.ts';
import type { Repository } from './repository.ts';

/**
 * Stands in for the content of a file that is too large to hold, so that each reader's own limit
 * refuses it. Memory that is never written takes no room.
 */
export const oversizedBlob: () => Buffer = once(() => Buffer.alloc(LARGEST_FILE + 1));

export function blobId(content: Buffer, algorithm: Repository['hashAlgorithm']): string {
  return createHash(algorithm).update(`blob ${content.length}\0`).update(content).digest('hex');
}

export async function collectBlobs(
  source: Pick<Repository, 'readBlobs'>,
  ids: Iterable<string>,
): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  await source.readBlobs([...new Set(ids)], (id, content) => blobs.set(id, content));
  return blobs;
}
