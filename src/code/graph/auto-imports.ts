import type { Project } from '../../project/project.ts';
import type { Linker } from './linker.ts';

export async function loadAutoImports(_project: Project): Promise<Linker | undefined> {
  return undefined;
}
