import type { Warning } from '../base/findings.ts';
import { childOf, folderOf } from '../base/paths.ts';
import { readTexts } from '../code/texts.ts';
import { lockfileReader } from '../plugins/ecosystems/all.ts';
import { isFixture } from '../plugins/file-roles.ts';
import { perProject } from '../project/project.ts';

/** What all lockfiles of a snapshot say together. */
export interface Installed {
  names: Set<string>;
  peers: Set<string>;
  /** The commands of each package that has some. pnpm does not give their names. */
  programs: Map<string, string[]>;
  /** By `FOLDER/node_modules/NAME`. */
  licences: Map<string, string>;
  warnings: Warning[];
}

export const loadInstalled = perProject(async (project): Promise<Installed> => {
  const paths = [...project.snapshot.entries.keys()].filter(lockfileReader);
  const installed: Installed = {
    names: new Set(),
    peers: new Set(),
    programs: new Map(),
    licences: new Map(),
    warnings: [],
  };
  for (const [path, text] of await readTexts(project, paths)) {
    try {
      const {
        names = [],
        peers = [],
        licences = [],
        programs = [],
      } = lockfileReader(path)?.(text) ?? {};
      for (const name of names) installed.names.add(name);
      for (const name of peers) installed.peers.add(name);
      for (const [name, commands] of programs) installed.programs.set(name, commands);
      for (const [place, licence] of licences)
        installed.licences.set(childOf(folderOf(path), place), licence);
    } catch {
      if (!isFixture(path))
        installed.warnings.push({ path, message: 'not valid, so what it installs is unknown' });
    }
  }
  return installed;
});
