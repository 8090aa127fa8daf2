import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';

export async function loadWebTies(_project: Project): Promise<Edge[]> {
  return [];
}
