import { perProject } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadCompiledTies } from './compiled.ts';
import { loadWebTies } from './web.ts';

/**
 * A tie is a way for a change to travel that is no import between source files: `from` may behave
 * differently when `to` changes. Either may be any file. Ties are no part of the graph, so they
 * make no cycle and break no layer.
 */
export const loadTies = perProject(async (project): Promise<Edge[]> => {
  const ties = await Promise.all([loadCompiledTies(project), loadWebTies(project)]);
  return ties.flat().map((tie) => ({ ...tie, implied: true }));
});
