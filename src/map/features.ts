import { groupBy, increment, ranked } from '../base/collections.ts';
import { folderOf, stemOf } from '../base/paths.ts';
import { singular, snakeCase } from '../plugins/frameworks/shared/models.ts';
import { isMigration } from './catalogue.ts';
import { isSideline, startOf } from './folders.ts';
import type { Model, Route } from './shown.ts';

/** What routes, models, files and tests are named after, such as `order`. */
export interface Feature {
  name: string;
  routes: Route[];
  models: string[];
  /** Those with most of its files first. */
  folders: string[];
  tests: string[];
}

const TECHNICAL =
  /^(entity|model|schema|class|service|base|api|index|static|health|doc|db|table|item|type|new|get|list)$/;

function wordsIn(text: string): string[] {
  return snakeCase(text)
    .split(/[^a-z\d]+/)
    .filter((word) => word.length > 2)
    .map(singular)
    .filter((word) => !TECHNICAL.test(word));
}

/**
 * The largest first. A name must stand in two of the three: routes, models and the paths of files.
 */
export function findFeatures(
  routes: readonly Route[],
  models: readonly Model[],
  sources: readonly string[],
  tests: readonly string[],
): Feature[] {
  const routesBy = groupBy(routes, ({ route }) => wordsIn(startOf(route).replace(/.*\//, ''))[0]);
  const modelsBy = groupBy(
    models,
    ({ name }) => wordsIn(name).find((word) => routesBy.has(word)) ?? wordsIn(name)[0],
  );
  const names = new Set(
    [...routesBy.keys(), ...modelsBy.keys()].filter((name) => name !== undefined),
  );
  const namesIn = (path: string): string[] => {
    const own = wordsIn(stemOf(path)).filter((word) => names.has(word));
    return [...new Set(own.length > 0 ? own : wordsIn(folderOf(path).replace(/.*\//, '')))];
  };
  const byName = (paths: readonly string[]): Map<string, { path: string }[]> =>
    groupBy(
      paths.flatMap((path) => namesIn(path).map((name) => ({ name, path }))),
      ({ name }) => name,
    );
  const [filesBy, testsBy] = [
    byName(sources.filter((path) => !isSideline(path) && !isMigration(path))),
    byName(tests),
  ];

  const features = [...names].map((name) => {
    const [own = [], stored = [], files = []] = [
      routesBy.get(name),
      modelsBy.get(name),
      filesBy.get(name),
    ];
    const folders = new Map<string, number>();
    // Handlers and models say more of where a feature lies than a namesake among the files does.
    const declaring = new Set([
      ...own.map((route) => route.handlerAt?.path ?? route.path),
      ...stored.map(({ path }) => path),
    ]);
    for (const path of declaring) increment(folders, folderOf(path), 3);
    for (const { path } of files) increment(folders, folderOf(path));
    const feature = {
      name,
      routes: own,
      models: stored.map((model) => model.name),
      folders: ranked(folders).map(([folder]) => folder),
      tests: (testsBy.get(name) ?? []).map(({ path }) => path),
    };
    const kinds = [own, stored, files].filter(({ length }) => length > 0).length;
    return {
      feature,
      kinds,
      size: Math.sqrt(own.length) * 3 + stored.length * 3 + Math.sqrt(files.length) * 2,
    };
  });
  return features
    .filter(({ kinds }) => kinds >= 2)
    .sort((a, b) => b.kinds - a.kinds || b.size - a.size)
    .map(({ feature }) => feature);
}
