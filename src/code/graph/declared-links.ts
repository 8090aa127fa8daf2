import type { Project } from '../../project/project.ts';
import type { Linker } from './linker.ts';

export async function loadDeclaredLinks(_project: Project): Promise<Linker | undefined> {
  return undefined;
}
