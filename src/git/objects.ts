import { createHash } from 'node:crypto';
import type { Repository } from './repository.ts';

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
