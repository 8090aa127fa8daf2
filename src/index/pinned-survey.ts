import { groupBy } from '../base/collections.ts';
import { displayFolder } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { loadSources } from '../code/sources.ts';
import type { Model } from '../map/shown.ts';
import { loadSurvey } from '../map/survey.ts';
import { buildOrder } from '../map/units.ts';
import type { Project } from '../project/project.ts';
import type { Pin } from './schema.ts';

const EXAMPLES_KEPT = 3;
const JOBS_FIRST = ['scheduled', 'worker', 'consumer', 'command'];

type Surveyed = Pick<
  Pin,
  | 'kinds'
  | 'frameworks'
  | 'testRunners'
  | 'commands'
  | 'entryPoints'
  | 'services'
  | 'routes'
  | 'models'
  | 'jobs'
  | 'catalogue'
  | 'environment'
  | 'tests'
  | 'buildOrder'
>;

/** The survey without lines, and with what matters most first in each list. */
export async function pinnedSurvey(project: Project): Promise<Surveyed> {
  const [survey, { files }] = await Promise.all([loadSurvey(project), loadSources(project)]);
  const product = survey.units.filter(({ isProduct, folder }) => isProduct && folder !== '');
  const order = buildOrder(product);
  const weightOf = ({ name, relations, migrations }: Model): number =>
    survey.models.filter((other) => other.relations.includes(name)).length * 2 +
    relations.length +
    Math.sqrt(migrations.length);
  return {
    kinds: survey.kinds,
    frameworks: survey.frameworks.map(({ name }) => name),
    testRunners: survey.testRunners.map(({ name }) => name),
    commands: [...groupBy(survey.commands, ({ folder }) => folder)].map(([folder, list]) => ({
      path: displayFolder(folder),
      run: list.map(({ command }) => command),
    })),
    entryPoints: survey.entryPoints.map(({ kind, path, name }) => ({
      kind,
      path,
      ...(name && { name }),
    })),
    services: survey.services
      .toSorted((a, b) => b.uses.length - a.uses.length)
      .map(({ name, source, uses }) => ({ name, source, dependsOn: uses })),
    routes: [...groupBy(survey.routes, ({ path }) => path)]
      .filter(([path]) => files.has(path))
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([path, list]) => ({
        path,
        routes: list.length,
        examples: list
          .toSorted((a, b) => Number(!a.handlerAt) - Number(!b.handlerAt))
          .slice(0, EXAMPLES_KEPT)
          .map(({ method, route }) => `${method} ${redact(route)}`),
      })),
    models: survey.models.toSorted((a, b) => weightOf(b) - weightOf(a)).map(({ name }) => name),
    jobs: [
      ...new Set(
        JOBS_FIRST.flatMap((kind) => survey.jobs.filter((job) => job.kind === kind))
          .map(({ name }) => name)
          .filter((name) => /^\w/.test(name)),
      ),
    ],
    catalogue: survey.catalogue.map(({ kind, paths }) => ({
      kind,
      files: paths.length,
      examples: paths.slice(0, EXAMPLES_KEPT),
    })),
    environment: survey.environment.map(({ name }) => name),
    tests: survey.tests,
    // Where no package needs another, any order will do.
    buildOrder: order.some((unit, at) => unit !== product[at])
      ? order.map(({ folder }) => folder)
      : [],
  };
}
