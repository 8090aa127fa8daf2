import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';

/**
 * A place on disk as a path of the repository. Undefined outside it, which on Windows includes
 * another drive.
 */
export function repositoryPath(
  root: string,
  file: string,
  system: path.PlatformPath = path,
): string | undefined {
  const relative = system.relative(root, file);
  const parts = relative.split(system.sep);
  return parts[0] === '..' || system.isAbsolute(relative) ? undefined : parts.join('/');
}

/** Whether a place in the repository is a link to somewhere else, or lies beyond one. */
export function leadsOutside(root: string, file: string): boolean {
  if (repositoryPath(root, file) === undefined || !existsSync(file)) return false;
  return repositoryPath(root, realpathSync.native(file)) === undefined;
}
