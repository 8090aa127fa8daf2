import { count, someOf } from '../../base/wording.ts';
import type { MapResult } from '../../commands/map.ts';
import type { Service } from '../../map/services.ts';
import type { Job, Model, Route } from '../../map/shown.ts';
import { blindSpotSection } from './blind-spots.ts';
import { columns, page, type Screen, section, shortList, snapshotName } from './screen.ts';

const at = ({ path, line }: { path: string; line: number }): string => `${path}:L${line}`;
const phrases = (...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join('; ');

function routeRow(route: Route): string[] {
  const { method, handler, middleware } = route;
  return [
    method,
    route.route,
    at(route),
    phrases(handler, middleware.length > 0 && `behind ${someOf(middleware.toReversed(), 3)}`),
  ];
}

function modelRow(model: Model): string[] {
  const { name, table, relations, migrations } = model;
  return [
    name,
    table,
    at(model),
    phrases(
      relations.length > 0 && `refers to ${someOf(relations, 4)}`,
      migrations.length > 0 && count(migrations.length, 'migration'),
    ),
  ];
}

function jobRow(job: Job): string[] {
  return [
    job.kind,
    job.name,
    at(job),
    phrases(job.schedule, job.handler !== job.name && job.handler),
  ];
}

function serviceRow(service: Service): string[] {
  const { name, source, uses, owner, sharedBy } = service;
  return [
    name,
    source,
    at(service),
    phrases(
      uses.length > 0 && `uses ${uses.join(', ')}`,
      owner && `owned by ${owner}`,
      sharedBy && `shared by ${sharedBy.join(', ')}`,
    ),
  ];
}

export function mapText(result: MapResult, screen: Screen): string {
  const { routes, models, jobs, services, variables } = result;
  const list = (title: string, rows: string[][]): string[] =>
    section(
      screen,
      title,
      shortList(screen, rows, (shown) => columns(shown, 'llll')),
    );
  const totals = [
    count(routes.length, 'route'),
    count(models.length, 'model'),
    count(jobs.length, 'job'),
    count(services.length, 'service'),
    count(variables.length, 'variable'),
  ];
  return page(
    list('Routes', routes.map(routeRow)),
    list('Models', models.map(modelRow)),
    list('Jobs', jobs.map(jobRow)),
    list('Services', services.map(serviceRow)),
    list(
      'Environment variables',
      variables.map((variable) => [
        variable.name,
        at(variable),
        phrases(variable.missingFrom.length > 0 && `not in ${variable.missingFrom.join(', ')}`),
      ]),
    ),
    blindSpotSection(screen, result.blindSpots),
    [`Found ${totals.join(', ')}.`, screen.paint('dim', `Read the ${snapshotName(result)}.`)],
  );
}
