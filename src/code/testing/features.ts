import { folderOf, foldersUpFrom, isInside } from '../../base/paths.ts';
import { isFixture } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import type { Graph } from '../graph/graph.ts';

const STEP_LIBRARY =
  /^(@cucumber\/cucumber|cucumber|behave|playwright-bdd|@badeball\/cypress-cucumber-preprocessor|io\.cucumber\..*)$/;
const USUAL_PLACE = /(^|\/)features\/((.*\/)?step_definitions\/|support\/.*\.rb$|environment\.py$)/;

/**
 * From each file of steps or hooks to the Gherkin features that it serves: those of the nearest
 * folder around it that has some. Sentences are not matched with steps.
 */
export function featureSteps({ snapshot }: Project, { sources }: Graph): Map<string, Set<string>> {
  const features = [...snapshot.entries.keys()].filter(
    (path) => path.endsWith('.feature') && !isFixture(path),
  );
  if (features.length === 0) return new Map();
  const holdsSteps = (path: string): boolean =>
    USUAL_PLACE.test(path) ||
    (sources.factsOf(path)?.imports ?? []).some(({ specifier }) => STEP_LIBRARY.test(specifier));
  const servedBy = (path: string): string[] => {
    // Steps in one folder of `features` serve the others too.
    const start = /^(.*\/)?features(?=\/)/.exec(path)?.[0] ?? folderOf(path);
    const around = [...foldersUpFrom(start)].map((folder) =>
      features.filter((feature) => isInside(folder, feature)),
    );
    return around.find(({ length }) => length > 0) ?? [];
  };
  return new Map(
    [...sources.files.keys()].filter(holdsSteps).map((path) => [path, new Set(servedBy(path))]),
  );
}
