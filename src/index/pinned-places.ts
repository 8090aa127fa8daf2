import { groupBy, increment, ranked } from '../base/collections.ts';
import { configPathTest } from '../base/globs.ts';
import { displayFolder } from '../base/paths.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { loadTests } from '../code/testing/tests.ts';
import { loadHandWritten } from '../code/texts.ts';
import type { History } from '../history/history.ts';
import { commitsByFile } from '../history/hotspots.ts';
import { findFeatures } from '../map/features.ts';
import { describePlace, isSideline, isWorkedOn, placesOfWork, startOf } from '../map/folders.ts';
import { wires } from '../map/modules.ts';
import { loadSurvey } from '../map/survey.ts';
import { isProduct, rolesOf } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import type { Pin } from './schema.ts';

/** Where more work is done, more names are worth their tokens. */
const namesFor = (rank: number): number => (rank < 6 ? 18 : rank < 14 ? 11 : 6);
/** A reformatting or an upgrade says nothing about where work is done. */
const LARGEST_TELLING_COMMIT = 20;

type Places = Required<Pick<Pin, 'packages' | 'folders' | 'features' | 'modules'>>;

/** Where things are: each list whole, with what matters most first. */
export async function pinnedPlaces(
  project: Project,
  packages: Pin['packages'],
  history: History,
): Promise<Places> {
  const [graph, { routes, models }, paths, tests] = await Promise.all([
    loadGraph(project),
    loadSurvey(project),
    loadHandWritten(project),
    loadTests(project),
  ]);
  const { files } = graph.sources;
  const commits = commitsByFile(
    history.commits.filter(({ size }) => size <= LARGEST_TELLING_COMMIT),
  );
  const isPackage = (folder: string): boolean => packages.some(({ path }) => path === folder);
  const places = placesOfWork(
    paths.filter(isWorkedOn),
    (path) => commits.get(path)?.length ?? 0,
    configPathTest(project.config.index.priority),
    isPackage,
  );
  const exportsOf = (path: string): string[] =>
    (files.get(path)?.exports ?? []).flatMap(({ name, from }) => (from ? [] : name));
  const described = places.map((place, rank) => ({
    ...place,
    holds: describePlace(place, { routes, models, exportsOf }, namesFor(rank)),
  }));
  const product = new Set([...files.keys()].filter(isProduct));

  return {
    packages: packages
      .filter(({ path, files: size }) => size > 0 || !isSideline(`${path}/`))
      .map((item) => {
        const holds = described.find(({ path }) => displayFolder(path) === item.path)?.holds;
        return holds ? { ...item, holds } : item;
      }),
    folders: described
      .filter(
        ({ path, own }) =>
          !packages.some((item) => item.path === displayFolder(path)) &&
          (path !== '' || own.some((file) => !file.includes('/') && files.has(file))),
      )
      .map(({ path, files: below, holds }) => {
        const role = rolesOf(path).find((each) => each !== 'source');
        const isData = path === '' || !below.some((file) => files.has(file));
        return {
          path: displayFolder(path),
          files: path === '' ? below.filter((file) => !file.includes('/')).length : below.length,
          ...(role && { role }),
          holds,
          ...(isData && { isData }),
        };
      }),
    features: findFeatures(routes, models, [...product], [...tests.files]).map((feature) => {
      const starts = new Map<string, number>();
      for (const { route } of feature.routes) increment(starts, startOf(route));
      const start = ranked(starts)[0]?.[0];
      const { name, folders } = feature;
      return {
        name,
        routes: feature.routes.length,
        ...(start && { start }),
        models: feature.models,
        folders: folders.map(displayFolder),
        tests: feature.tests.length,
      };
    }),
    modules: [...groupBy(wires({ graph, product }), ({ from }) => from)].map(([path, own]) => ({
      path,
      uses: own.map(({ to }) => to),
    })),
  };
}
