import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { ToolkitError } from '../../base/errors.ts';
import { safeLocation } from '../../project/disk.ts';
import { type Step, write } from '../plan.ts';

interface UserFile {
  file: string;
  text: string;
  encode(text: string): Buffer;
}

/** Follows a link within the repository, and keeps the file's encoding and byte-order mark. */
export function readUserFile(root: string, path: string): UserFile {
  const named = join(root, path);
  const file = existsSync(named) ? realpathSync.native(named) : safeLocation(root, path);
  if (!file.startsWith(root + sep) || file.startsWith(join(root, '.git') + sep)) {
    throw new ToolkitError(
      `${path} is a link that leads out of the work tree.`,
      'Nothing was written. Make it a file of the repository.',
    );
  }
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const mark = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.exec(bytes.toString('latin1', 0, 3))?.[0] ?? '';
  const encoding = mark.length === 2 ? 'utf16le' : 'latin1';
  const inOrder = (body: Buffer): Buffer =>
    mark === '\xfe\xff' ? Buffer.from(body).swap16() : body;
  return {
    file,
    text: inOrder(bytes.subarray(mark.length)).toString(encoding),
    encode: (text) =>
      Buffer.concat([Buffer.from(mark, 'latin1'), inOrder(Buffer.from(text, encoding))]),
  };
}

export function editUserFile(root: string, path: string, edit: (text: string) => string): Step[] {
  const { file, text, encode } = readUserFile(root, path);
  return write(file, encode(edit(text)));
}
