import { perCode } from '../../project/project.ts';
import { loadAutoImports } from './auto-imports.ts';
import { loadDeclaredLinks } from './declared-links.ts';
import type { Edge } from './edges.ts';

/**
 * Finds the edges that no import spells out: a file uses a name, and the language or a framework
 * finds the file that declares it.
 */
export interface Linker {
  /**
   * Differs whenever the edges of an unedited file may, within one layout. The stored graph is then
   * built again.
   */
  key: string;
  edgesOf(from: string): Edge[];
}

export const loadLinker = perCode(async (project): Promise<Linker> => {
  const linkers = await Promise.all([loadDeclaredLinks(project), loadAutoImports(project)]);
  const active = linkers.filter((linker) => linker !== undefined);
  return {
    key: active.map(({ key }) => key).join(),
    edgesOf: (from) =>
      active.flatMap((linker) => linker.edgesOf(from)).map((edge) => ({ ...edge, implied: true })),
  };
});
