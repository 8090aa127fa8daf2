import { randomUUID } from 'node:crypto';
import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { SCRIPT_ENDING, type Script, TAKE_ENDING, type Take } from './take.ts';

/** Where a recorder leaves what it saw. */
export interface Desk {
  /** Whether an absolute path lies in the repository, and is not installed there. */
  isOurs(path: string): boolean;
  hasScript(name: string): boolean;
  putScript(name: string, script: Script): void;
  /** A later take of the same `name` replaces it. */
  putTake(take: Take, name?: string): void;
}

export function openDesk(folder: string, root: string): Desk {
  const put = (name: string, content: Script | Take): void => {
    try {
      const draft = join(folder, randomUUID());
      writeFileSync(draft, JSON.stringify(content));
      renameSync(draft, join(folder, name));
    } catch {
      // A full disk must not fail the tests. The file then counts as not recorded.
    }
  };
  return {
    isOurs: (path) =>
      path.startsWith(root + sep) && !path.includes(`${sep}node_modules${sep}`, root.length),
    hasScript: (name) => existsSync(join(folder, name + SCRIPT_ENDING)),
    putScript: (name, script) => put(name + SCRIPT_ENDING, script),
    putTake: (take, name = randomUUID()) => put(name + TAKE_ENDING, take),
  };
}
