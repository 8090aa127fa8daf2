import { increment, ranked } from '../base/collections.ts';
import { displayFolder, folderOf, isInside } from '../base/paths.ts';
import { loadPackages } from '../code/packages.ts';
import { loadTests } from '../code/testing/tests.ts';
import { loadHandWritten, readTexts } from '../code/texts.ts';
import { readMakefile } from '../plugins/deployment/commands.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import { isNamedAsTest, isTestCode, testFolderOf } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import { languageOf } from '../plugins/languages/all.ts';
import { RUNNERS } from '../plugins/runners/all.ts';
import { type Project, perProject } from '../project/project.ts';
import { catalogueOf } from './catalogue.ts';
import { type EntryPoint, loadEntryPoints } from './entry-points.ts';
import { isSideline } from './folders.ts';
import { loadInventory } from './inventory.ts';
import { realStarts } from './real-starts.ts';
import { loadServices, type Service } from './services.ts';
import { type Job, type Model, type Route, shownJob, shownModel, shownRoute } from './shown.ts';
import { loadUnits, type Unit } from './units.ts';
import { loadVariables, type Variable } from './variables.ts';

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
  /** Every file that something may start or serve, and that needs no importer. */
  startable: string[];
  routes: Route[];
  models: Model[];
  jobs: Job[];
  catalogue: { kind: string; paths: string[] }[];
  /** Names only, the most used first. */
  environment: Variable[];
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
        .map(({ name, isDev }) => ({
          name: title,
          path: unit.manifest,
          line: unit.lineOfDependency(name, isDev),
        })),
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
        line: unit.lineOfCommand(unit.ecosystem.sourceOfCommand?.(job) ?? ''),
      })),
    );
  return commands.filter(
    (item) =>
      item.folder === '' ||
      !commands.some(({ folder, command }) => folder === '' && command === item.command),
  );
}

/** The usual jobs among the targets of the Makefile at the root. */
async function makeCommands(project: Project): Promise<Survey['commands']> {
  const text = (await readTexts(project, ['Makefile'])).get('Makefile') ?? '';
  return readMakefile(text)
    .filter(({ name }) => /^(build|test|lint|dev|run|start|serve)$/.test(name))
    .map(({ name, line }) => ({
      job: name,
      command: `make ${name}`,
      folder: '',
      path: 'Makefile',
      line,
    }));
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
  offersPackage: boolean,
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
      new Set(
        services
          .filter(
            ({ isBuiltHere, source }) =>
              isBuiltHere &&
              entryPoints.some(
                ({ path }) => folderOf(source) !== '' && isInside(folderOf(source), path),
              ),
          )
          .map(({ source }) => source),
      ).size > 2,
    application: isApplication,
    library: isPublished && (!isApplication || offersPackage),
    CLI: has('bin') && !isApplication,
  };
  return Object.entries(kinds).flatMap(([kind, holds]) => (holds ? kind : []));
}

export const loadSurvey = perProject(async (project): Promise<Survey> => {
  const [{ units: all }, { services }, inventory, entryPoints, possible, tests, paths] =
    await Promise.all([
      loadUnits(project),
      loadServices(project),
      loadInventory(project),
      realStarts(project),
      loadEntryPoints(project),
      loadTests(project),
      loadHandWritten(project),
    ]);
  const units = all.filter((unit) => unit.isProduct && !isSideline(unit.manifest));
  const routes = inventory.routes.map(shownRoute);
  const packages = await loadPackages(project);
  // `npm init` gives every project a `main`, and makes none private.
  const isOffered = ({ folder, ecosystem, isPrivate }: Unit): boolean =>
    ecosystem === npm &&
    !isPrivate &&
    ['exports', 'types', 'module'].some((key) => key in (packages.at(folder)?.manifest ?? {}));
  const isServed = routes.some(({ isPartial, protocol }) => !isPartial && protocol !== 'grpc');
  const kinds = kindsOf(units, services, entryPoints, isServed, units.some(isOffered));
  const listed = paths
    .filter((path) => !isTestCode(path))
    .sort((a, b) => a.split('/').length - b.split('/').length);
  // An application that is bundled may well list its framework as a tool.
  const publishesNothing = units.every((unit) => unit.ecosystem !== npm || unit.isPrivate);
  return {
    kinds,
    units: all,
    services,
    frameworks: enabled(FRAMEWORKS, units, (unit) => unit.ecosystem === npm && publishesNothing),
    testRunners: enabled(RUNNERS, units, () => true),
    commands: [...commandsOf(units), ...(await makeCommands(project))],
    entryPoints: entryPoints.filter(
      ({ kind }) =>
        kind !== 'exports' || kinds.includes('library') || !kinds.includes('application'),
    ),
    startable: [
      ...entryPoints,
      ...possible,
      ...routes,
      ...inventory.jobs.filter(({ kind }) => kind !== 'producer'),
    ].map(({ path }) => path),
    routes,
    models: inventory.models.map(shownModel),
    jobs: inventory.jobs.map(shownJob),
    catalogue: catalogueOf(listed),
    environment: await loadVariables(project),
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
