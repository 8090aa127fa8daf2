import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadJsxTies } from './jsx.ts';
import { loadMockTies } from './mocks.ts';
import { loadReferenceTies } from './references.ts';

export async function loadWebTies(project: Project): Promise<Edge[]> {
  const kinds = [loadMockTies, loadJsxTies, loadReferenceTies];
  return (await Promise.all(kinds.map((load) => load(project)))).flat();
}
