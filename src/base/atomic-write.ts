import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from './errors.ts';

export const TEMPORARY_SUFFIX = '.tmp';

const ABANDONED_AFTER_MS = 600_000;
const LONGEST_WAIT_MS = 1000;

interface Placement {
  /**
   * Where the temporary file goes: on the same disk, and where a killed run can leave it without
   * harm.
   */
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
  const temporary = join(
    scratchFolder,
    `${basename(file)}.${randomBytes(6).toString('hex')}${TEMPORARY_SUFFIX}`,
  );
  try {
    const descriptor = openSync(temporary, 'wx');
    try {
      for (const part of typeof content === 'string' || Buffer.isBuffer(content)
        ? [content]
        : content)
        writeFileSync(descriptor, part);
    } finally {
      closeSync(descriptor);
    }
    const permissions = mode ?? statSync(file, { throwIfNoEntry: false })?.mode;
    if (permissions !== undefined) chmodSync(temporary, permissions);
    renamePatiently(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Windows refuses to replace a file for as long as a reader or a virus scanner has it open. */
function renamePatiently(from: string, to: string): void {
  for (let waitMs = 10; ; waitMs *= 2) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (
        process.platform !== 'win32' ||
        waitMs > LONGEST_WAIT_MS ||
        !/^E(PERM|BUSY|ACCES)$/.test(errorCode(error) ?? '')
      )
        throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}

/** Removes what killed runs left behind, once no living run can still be writing it. */
export function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => entry.endsWith(TEMPORARY_SUFFIX))) {
    const stats = lstatSync(join(folder, name), { throwIfNoEntry: false });
    if (stats?.isFile() && Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS)
      rmSync(join(folder, name), { force: true });
  }
}
