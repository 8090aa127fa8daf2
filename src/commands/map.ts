import type { BlindSpot } from '../base/findings.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { mapBlindSpots } from '../map/blind-spots.ts';
import { loadInventory } from '../map/inventory.ts';
import { loadServices, type Service } from '../map/services.ts';
import {
  type Job,
  type Model,
  type Route,
  shownJob,
  shownModel,
  shownRoute,
} from '../map/shown.ts';
import { loadVariables, type Variable } from '../map/variables.ts';
import { type Answer, answer, type Options } from './answer.ts';

export interface MapResult extends Answer {
  routes: Route[];
  models: Model[];
  jobs: Job[];
  services: Service[];
  /** The most used first. */
  variables: Variable[];
  blindSpots: BlindSpot[];
}

/** What an application offers, stores and runs. Every list is complete, and each item is cited. */
export function map(options: Options = {}): Promise<MapResult> {
  return answer(options, async (project) => {
    const [{ routes, models, jobs }, { services, warnings }, variables, blindSpots, graph] =
      await Promise.all([
        loadInventory(project),
        loadServices(project),
        loadVariables(project),
        mapBlindSpots(project),
        loadGraph(project),
      ]);
    const ofCluster = services.flatMap(({ name, schedule, path, line }): Job[] =>
      schedule ? [{ name, kind: 'scheduled', path, line, schedule }] : [],
    );
    return {
      routes: routes.map(shownRoute),
      models: models.map(shownModel),
      jobs: [...jobs.map(shownJob), ...ofCluster],
      services,
      variables,
      blindSpots,
      warnings: [...warnings, ...graph.warnings],
    };
  });
}
