import type { Erasure } from '../../plugins/languages/javascript/erasure.ts';
import { erasureOf } from '../../plugins/languages/javascript/erasure.ts';
import { perCode } from '../../project/project.ts';
import { loadSources } from '../sources.ts';
import { loadResolver } from './resolver.ts';

export const loadErasure = perCode(async (project): Promise<Erasure> => {
  const [sources, resolver] = await Promise.all([loadSources(project), loadResolver(project)]);
  return erasureOf(sources, resolver);
});
