import { increment, ranked } from '../base/collections.ts';
import { displayFolder, folderOf } from '../base/paths.ts';
import { loadTests } from '../code/testing/tests.ts';
import { loadHandWritten } from '../code/texts.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import { isNamedAsTest, isTestCode, testFolderOf } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import { languageOf } from '../plugins/languages/all.ts';
import { RUNNERS } from '../plugins/runners/all.ts';
import { perProject } from '../project/project.ts';
import { catalogueOf } from './catalogue.ts';
import { type EntryPoint, loadEntryPoints } from './entry-points.ts';
import type { Route } from './routes.ts';
import { findRoutes } from './routes.ts';
import { loadUnits, type Service, type Unit } from './units.ts';
import { findVariables } from './variables.ts';

type Cited = { path: string; line: number };

/** What a repository is, as its manifests and its code say. */
export interface Survey {
  kinds: string[];
  units: Unit[];
  services: Service[];
  frameworks: ({ name: string } & Cited)[];
  testRunners: ({ name: string } & Cited)[];
  commands: ({ job: string; command: string; folder: string } & Cited)[];
  entryPoints: EntryPoint[];
  routes: Route[];
  catalogue: { kind: string; paths: string[] }[];
  /** Names only, the most used first. */
  environment: ({ name: string } & Cited)[];
  /** Tests by the folder that holds them, or by their ending where they lie beside the code. */
  tests: { place: string; files: number }[];
}

/** The rows of a table whose enablers are declared, each cited where the first is. */
function enabled(
  table: readonly { title: string; enablers: string[] }[],
  units: readonly Unit[],
  countsDev: (unit: Unit) => boolean,
): Survey['frameworks'] {
  return table.flatMap(({ title, enablers }) => {
    const declarations = units.flatMap((unit) =>
      unit.dependencies
        .filter(({ name, isDev }) => (!isDev || countsDev(unit)) && enablers.includes(name))
        .map(({ name }) => ({ name: title, path: unit.manifest, line: unit.lineOf(name) })),
    );
    return declarations.slice(0, 1);
  });
}

/**
 * The root speaks for all. Below it, a package's commands count for an ecosystem whose root has no
 * test command.
 */
function commandsOf(units: readonly Unit[]): Survey['commands'] {
  const isCovered = ({ ecosystem, folder }: Unit): boolean =>
    folder !== '' &&
    units.some(
      (root) =>
        root.folder === '' &&
        root.ecosystem === ecosystem &&
        root.commands.test &&
        root.commands.build,
    );
  const commands = units
    .filter((unit) => !isCovered(unit))
    .flatMap((unit) =>
      Object.entries(unit.commands).map(([job, command]) => ({
        job,
        command,
        folder: unit.folder,
        path: unit.manifest,
        line: unit.lineOf(unit.ecosystem.sourceOfCommand?.(job) ?? ''),
      })),
    );
  return commands.filter(
    (item) =>
      item.folder === '' ||
      !commands.some(({ folder, command }) => folder === '' && command === item.command),
  );
}

/**
 * A manifest names it, or the language installs a folder as it is. A lone main file is often just a
 * script.
 */
function isInstallable({ name, path }: EntryPoint): boolean {
  return name !== undefined || languageOf(path)?.importsFolders === true;
}

function kindsOf(
  units: readonly Unit[],
  services: readonly Service[],
  entryPoints: readonly EntryPoint[],
  hasRoutes: boolean,
): string[] {
  const has = (kind: string): boolean =>
    entryPoints.some((entry) => entry.kind === kind && (kind !== 'bin' || isInstallable(entry)));
  const isApplication = hasRoutes || ['server', 'browser', 'serverless handler'].some(has);
  const isPublished =
    has('exports') ||
    (!has('bin') &&
      units.some(
        ({ ecosystem, name, isPrivate }) => ecosystem.offersEveryFile && name && !isPrivate,
      ));
  const kinds = {
    monorepo:
      new Set(units.filter(({ folder }) => folder !== '').map(({ folder }) => folder)).size > 1,
    microservices:
      new Set(services.filter(({ isBuiltHere }) => isBuiltHere).map(({ source }) => source)).size >
      2,
    application: isApplication,
    library:
      isPublished &&
      (!isApplication || units.some(({ ecosystem, isPrivate }) => ecosystem === npm && !isPrivate)),
    CLI: has('bin') && !isApplication,
  };
  return Object.entries(kinds).flatMap(([kind, holds]) => (holds ? kind : []));
}

export const loadSurvey = perProject(async (project): Promise<Survey> => {
  const [{ units: all, services }, entryPoints, tests, paths] = await Promise.all([
    loadUnits(project),
    loadEntryPoints(project),
    loadTests(project),
    loadHandWritten(project),
  ]);
  const units = all.filter((unit) => unit.isProduct);
  const routes = await findRoutes(project);
  const listed = paths
    .filter((path) => !isTestCode(path))
    .sort((a, b) => a.split('/').length - b.split('/').length);
  // An application that is bundled may well list its framework as a tool.
  const publishesNothing = units.every((unit) => unit.ecosystem !== npm || unit.isPrivate);
  return {
    kinds: kindsOf(units, services, entryPoints, routes.length > 0),
    units: all,
    services,
    frameworks: enabled(FRAMEWORKS, units, (unit) => unit.ecosystem === npm && publishesNothing),
    testRunners: enabled(RUNNERS, units, () => true),
    commands: commandsOf(units),
    entryPoints,
    routes,
    catalogue: catalogueOf(listed),
    environment: await findVariables(project),
    tests: testPlaces(tests.files),
  };
});

function testPlaces(tests: Iterable<string>): Survey['tests'] {
  const places = new Map<string, number>();
  for (const path of tests) {
    const ending = isNamedAsTest(path) ? /[._-](test|spec)\.\w+$/.exec(path)?.[0] : undefined;
    const folder = testFolderOf(path)?.replace(/.+\/__tests__\/$/, '**/__tests__/');
    increment(places, folder ?? (ending ? `*${ending}` : `${displayFolder(folderOf(path))}/`));
  }
  return ranked(places).map(([place, files]) => ({ place, files }));
}
