import { groupBy } from '../../base/collections.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadPrograms } from '../graph/programs.ts';
import { loadEmbeddedTies } from './embedded.ts';
import { injectedTies } from './injected.ts';
import { testSubjectTies } from './test-subjects.ts';

/** The ties of the languages that find files by name. */
export async function loadCompiledTies(project: Project): Promise<Edge[]> {
  const programs = await loadPrograms(project);
  if (programs.length === 0) return [];
  const ties = [
    ...programs.flatMap((program) => [
      ...(program.resolver().ties?.() ?? []),
      ...injectedTies(program),
      ...testSubjectTies(program),
    ]),
    ...(await loadEmbeddedTies(
      project,
      programs.flatMap(({ files }) => [...files.keys()]),
    )),
  ].filter(({ from, to }) => from !== to);
  return [...groupBy(ties, ({ from, to, kind }) => `${from}\0${to}\0${kind}`).values()].map(
    ([{ from, to, line, name, kind = 'load' }]) => ({
      from,
      to,
      kind,
      line,
      specifier: name,
      names: ['*'],
    }),
  );
}
