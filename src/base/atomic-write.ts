import { randomBytes } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export const TEMPORARY_SUFFIX = '.tmp';

/**
 * A reader sees the old content or the new, never a part. The temporary file goes to `scratchFolder`, which must
 * be on the same disk, so that a killed run can leave it where it does no harm.
 */
export function writeAtomically(file: string, content: string, scratchFolder = dirname(file)): void {
  const temporary = join(scratchFolder, `${basename(file)}.${randomBytes(6).toString('hex')}${TEMPORARY_SUFFIX}`);
  try {
    writeFileSync(temporary, content, { flag: 'wx' });
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
