import { groupBy } from '../base/collections.ts';
import { displayFolder } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { loadSources } from '../code/sources.ts';
import { loadSurvey } from '../map/survey.ts';
import { buildOrder } from '../map/units.ts';
import type { Project } from '../project/project.ts';
import type { Pin } from './schema.ts';

const MOST_KEPT = 20;
const EXAMPLES_KEPT = 3;
const NAMES_KEPT = 40;

type Surveyed = Pick<
  Pin,
  | 'kinds'
  | 'frameworks'
  | 'testRunners'
  | 'commands'
  | 'entryPoints'
  | 'services'
  | 'routes'
  | 'catalogue'
  | 'environment'
  | 'tests'
  | 'buildOrder'
>;

/** The survey without lines, and cut to what is worth tracking. The local pages have all of it. */
export async function pinnedSurvey(project: Project): Promise<Surveyed> {
  const [survey, { files }] = await Promise.all([loadSurvey(project), loadSources(project)]);
  const product = survey.units.filter(({ isProduct, folder }) => isProduct && folder !== '');
  const order = buildOrder(product);
  return {
    kinds: survey.kinds,
    frameworks: survey.frameworks.map(({ name }) => name),
    testRunners: survey.testRunners.map(({ name }) => name),
    commands: [...groupBy(survey.commands, ({ folder }) => folder)]
      .slice(0, MOST_KEPT)
      .map(([folder, list]) => ({
        path: displayFolder(folder),
        run: list.map(({ command }) => command),
      })),
    entryPoints: survey.entryPoints
      .slice(0, MOST_KEPT)
      .map(({ kind, path, name }) => ({ kind, path, ...(name && { name }) })),
    services: survey.services
      .slice(0, MOST_KEPT)
      .map(({ name, source, dependsOn }) => ({ name, source: redact(source), dependsOn })),
    routes: [...groupBy(survey.routes, ({ path }) => path)]
      .filter(([path]) => files.has(path))
      .sort(([, a], [, b]) => b.length - a.length)
      .slice(0, MOST_KEPT)
      .map(([path, list]) => ({
        path,
        routes: list.length,
        examples: list
          .slice(0, EXAMPLES_KEPT)
          .map(({ method, route }) => `${method} ${redact(route)}`),
      })),
    catalogue: survey.catalogue.map(({ kind, paths }) => ({
      kind,
      files: paths.length,
      examples: paths.slice(0, EXAMPLES_KEPT),
    })),
    environment: survey.environment.slice(0, NAMES_KEPT).map(({ name }) => name),
    tests: survey.tests.slice(0, MOST_KEPT),
    // Where no package needs another, any order will do.
    buildOrder: order.some((unit, at) => unit !== product[at])
      ? order.map(({ folder }) => folder)
      : [],
  };
}
