import type { BlindSpot } from '../base/findings.ts';
import { loadDarkImports } from '../code/blind-spots/dark-imports.ts';
import { findUnlinkedUses, unlinkedUseSpots } from '../code/blind-spots/unlinked-uses.ts';
import { darkImportSpots, plainSpot } from '../code/blind-spots/wording.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { CodeSymbol } from '../code/places.ts';
import { followsNames } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import type { Reference } from './uses.ts';

/** Where these symbols may be used although no use was found. */
export async function unseenUses(
  project: Project,
  definitions: readonly (CodeSymbol & { uses: Reference[] })[],
): Promise<BlindSpot[]> {
  const followed = definitions.filter(({ path }) => followsNames(path));
  const offering = new Set(
    followed.flatMap(({ path, uses }) => [
      path,
      ...uses.flatMap((use) => (use.kind === 'export' ? use.path : [])),
    ]),
  );
  const [dark, graph] = await Promise.all([loadDarkImports(project), loadGraph(project)]);
  const hiding = dark.into(offering);
  const isExported = ({ path, name, parent }: CodeSymbol): boolean =>
    !parent && graph.sources.factsOf(path)?.exports.some((item) => item.name === name) === true;
  const isLinked = (from: string, to: string): boolean =>
    graph.edgesInto(to).some((edge) => edge.from === from);
  const unlinked = await findUnlinkedUses(project, followed.filter(isExported), isLinked);
  return [...darkImportSpots(hiding), ...unlinkedUseSpots(unlinked)].map(plainSpot);
}
