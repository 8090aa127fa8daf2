import { type GitContext, GitFailure, records, runGit, streamGit } from './run.ts';

type Receiver = (id: string, content: Buffer) => void;

export async function readBlobs(context: GitContext, ids: readonly string[], receive: Receiver): Promise<void> {
  if (ids.length === 0) return;
  const waiting = new Set(ids);
  try {
    await catFile(context, ids, (id, content) => {
      waiting.delete(id);
      receive(id, content);
    });
  } catch (error) {
    if (!isMissingFromPartialClone(error)) throw error;
    // In a partial clone git dies at the first absent object, so ask which of the others are here.
    const args = ['rev-list', '--objects', '--missing=allow-any', '--ignore-missing', '--stdin'];
    const present = records(await runGit(context, args, [...waiting]), '\n').map((line) => line.trim());
    await catFile(context, present, receive);
  }
}

export function isMissingFromPartialClone(error: unknown): boolean {
  return error instanceof GitFailure && /promisor remote|lazy fetching disabled/.test(error.stderr);
}

export function catFile(context: GitContext, names: readonly string[], receive: Receiver): Promise<void> {
  return streamGit(context, ['cat-file', '--batch', '--buffer'], names, batchReader(receive));
}

/** Reads `<id> <type> <size>\n<content>\n` records from chunks that may end anywhere. Other lines mean "absent". */
export function batchReader(receive: Receiver): (chunk: Buffer) => void {
  let held: Buffer[] = [];
  let heldLength = 0;
  let needed = 0;
  return (chunk) => {
    held.push(chunk);
    heldLength += chunk.length;
    if (heldLength < needed) return;
    let rest = Buffer.concat(held, heldLength);
    needed = 0;
    for (let lineEnd = rest.indexOf(10); lineEnd !== -1; lineEnd = rest.indexOf(10)) {
      const [, id, size] = /^([0-9a-f]+) [a-z]+ (\d+)$/.exec(rest.toString('latin1', 0, lineEnd)) ?? [];
      const end = id ? lineEnd + Number(size) + 2 : lineEnd + 1;
      if (rest.length < end) {
        needed = end;
        break;
      }
      if (id) receive(id, rest.subarray(lineEnd + 1, end - 1));
      rest = rest.subarray(end);
    }
    held = [rest];
    heldLength = rest.length;
  };
}
