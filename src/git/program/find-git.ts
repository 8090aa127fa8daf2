import { existsSync } from 'node:fs';
import { win32 } from 'node:path';

/**
 * Windows looks for a program in the working directory first, where a repository could have put a
 * git.exe. So there it is named by its full path, and by one that does not exist when PATH has
 * none.
 */
export function findGit(
  platform = process.platform,
  path = process.env.PATH ?? '',
  exists: (file: string) => boolean = existsSync,
): string {
  if (platform !== 'win32') return 'git';
  const folders = path
    .split(';')
    .map((folder) => folder.replaceAll('"', ''))
    .filter(win32.isAbsolute);
  return (
    folders.map((folder) => win32.join(folder, 'git.exe')).find(exists) ??
    win32.join(process.execPath, 'git.exe')
  );
}
