import { randomBytes } from 'node:crypto';
import { chmodSync, closeSync, openSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export const TEMPORARY_SUFFIX = '.tmp';

const ABANDONED_AFTER_MS = 600_000;

interface Placement {
  /** Where the temporary file goes: on the same disk, and where a killed run can leave it without harm. */
  scratchFolder?: string;
  /** The default is that of the file being replaced. */
  mode?: number | undefined;
}

/** A reader sees the old content or the new, never a part. */
export function writeAtomically(
  file: string,
  content: string | Buffer | Iterable<string>,
  { scratchFolder = dirname(file), mode }: Placement = {},
): void {
  const temporary = join(scratchFolder, `${basename(file)}.${randomBytes(6).toString('hex')}${TEMPORARY_SUFFIX}`);
  try {
    const descriptor = openSync(temporary, 'wx');
    try {
      for (const part of typeof content === 'string' || Buffer.isBuffer(content) ? [content] : content)
        writeFileSync(descriptor, part);
    } finally {
      closeSync(descriptor);
    }
    const permissions = mode ?? statSync(file, { throwIfNoEntry: false })?.mode;
    if (permissions !== undefined) chmodSync(temporary, permissions);
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Removes what killed runs left behind, once no living run can still be writing it. */
export function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => entry.endsWith(TEMPORARY_SUFFIX))) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS) rmSync(join(folder, name), { force: true });
  }
}
