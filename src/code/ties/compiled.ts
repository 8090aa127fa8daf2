import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';

export async function loadCompiledTies(_project: Project): Promise<Edge[]> {
  return [];
}
