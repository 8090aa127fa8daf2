import { LARGEST_FILE } from '../../base/limits.ts';
import { oversizedBlob } from '../objects.ts';
import type { BlobReceiver } from '../repository.ts';
import { type GitContext, GitFailure, records, runGit, streamGit } from './run.ts';

export async function readBlobs(
  context: GitContext,
  ids: readonly string[],
  receive: BlobReceiver,
): Promise<void> {
  if (ids.length === 0) return;
  const waiting = new Set(ids);
  try {
    await catFile(context, ids, (id, content) => {
      waiting.delete(id);
      return receive(id, content);
    });
  } catch (error) {
    if (!isMissingFromPartialClone(error)) throw error;
    // In a partial clone git dies at the first absent object, so ask which of the others are here.
    const args = ['rev-list', '--objects', '--missing=allow-any', '--ignore-missing', '--stdin'];
    const present = records(await runGit(context, args, [...waiting]), '\n').map((line) =>
      line.trim(),
    );
    await catFile(context, present, receive);
  }
}

export function isMissingFromPartialClone(error: unknown): boolean {
  return error instanceof GitFailure && /promisor remote|lazy fetching disabled/.test(error.stderr);
}

export function catFile(
  context: GitContext,
  names: readonly string[],
  receive: BlobReceiver,
): Promise<void> {
  return streamGit(context, ['cat-file', '--batch', '--buffer'], names, batchReader(receive));
}

/**
 * Reads `<id> <type> <size>\n<content>\n` records from chunks that may end anywhere. Other lines
 * mean "absent".
 */
export function batchReader(receive: BlobReceiver): (chunk: Buffer) => unknown {
  let held: Buffer[] = [];
  let heldLength = 0;
  let needed = 0;
  let toSkip = 0;
  return (whole) => {
    const chunk = whole.subarray(toSkip);
    toSkip -= whole.length - chunk.length;
    if (chunk.length === 0) return undefined;
    held.push(chunk);
    heldLength += chunk.length;
    if (heldLength < needed) return undefined;
    let rest = Buffer.concat(held, heldLength);
    let pause: unknown;
    needed = 0;
    for (let lineEnd = rest.indexOf(10); lineEnd !== -1; lineEnd = rest.indexOf(10)) {
      const [, id, size] =
        /^([0-9a-f]+) [a-z]+ (\d+)$/.exec(rest.toString('latin1', 0, lineEnd)) ?? [];
      const end = id ? lineEnd + Number(size) + 2 : lineEnd + 1;
      const isOversized = Number(size) > LARGEST_FILE;
      if (isOversized) toSkip = Math.max(0, end - rest.length);
      else if (rest.length < end) {
        needed = end;
        break;
      }
      if (id)
        pause = receive(id, isOversized ? oversizedBlob() : rest.subarray(lineEnd + 1, end - 1));
      rest = rest.subarray(end);
    }
    held = [rest];
    heldLength = rest.length;
    return pause;
  };
}
