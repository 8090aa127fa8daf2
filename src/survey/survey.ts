import { groupBy, increment, ranked } from '../base/collections.ts';
import { isNamedAsTest, isTestCode, testFolderOf } from '../base/file-roles.ts';
import { folderOf, nameOf, pathWithin } from '../base/paths.ts';
import { loadGraph } from '../graph/graph.ts';
import { testFiles } from '../impact/tests.ts';
import { perProject } from '../project/project.ts';
import { loadHandWritten, readTexts, splitLines } from '../query/texts.ts';
import { type EntryPoint, loadEntryPoints } from './entry-points.ts';
import { FRAMEWORKS, TEST_RUNNERS } from './frameworks.ts';
import { nextRoutes, type RouteFact } from './routes.ts';
import { loadSignals } from './signals.ts';
import { isProduct, loadUnits, type Service, type Unit } from './units.ts';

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
  routes: (RouteFact & { path: string })[];
  catalogue: { kind: string; paths: string[] }[];
  /** Names only, the most used first. */
  environment: ({ name: string } & Cited)[];
  /** Tests by the folder that holds them, or by their ending where they lie beside the code. */
  tests: { place: string; files: number }[];
}

const CATALOGUE: Record<string, RegExp> = {
  READMEs: /(^|\/)readme(\.\w+)?$/i,
  Guides: /(^|\/)(contributing|architecture|development|deployment|security|agents|claude)\.(md|rst)$/i,
  'Decision records': /(^|\/)(adrs?|decisions|rfcs)\/.*\.(md|rst)$/i,
  'API schemas': /(^|\/|\.)(openapi|swagger)[^/]*\.(json|ya?ml)$|\.(graphqls?|gql|proto)$/i,
  Migrations:
    /(^|\/)(migrations?|migrate|alembic\/versions)\/.*\d{3}.*\.(sql|py|[jt]s|rb|php)$|(^|\/)alembic\/versions\/.*\.py$/,
  CI: /^(\.github\/workflows\/.*\.ya?ml|\.gitlab-ci\.yml|\.circleci\/config\.yml|Jenkinsfile|azure-pipelines\.yml)$/,
  Infrastructure:
    /(^|\/)(Dockerfile[^/]*|(docker-)?compose[^/]*\.ya?ml|Chart\.yaml|kustomization\.yaml|serverless\.ya?ml|(fly|netlify|wrangler)\.toml|vercel\.json|Procfile)$|\.tf$/,
};

function named(
  table: Record<string, string>,
  units: readonly Unit[],
  countsDev: (unit: Unit) => boolean,
): Survey['frameworks'] {
  return Object.entries(table).flatMap(([name, packages]) => {
    const [first] = units.flatMap((unit) =>
      unit.dependencies
        .filter((item) => (!item.isDev || countsDev(unit)) && packages.split(' ').includes(item.name))
        .map((item) => ({ name, path: unit.manifest, line: unit.lineOf(item.name) })),
    );
    return first ?? [];
  });
}

/** The root speaks for all. Below it, a package's commands count for an ecosystem whose root has no test command. */
function commandsOf(units: readonly Unit[]): Survey['commands'] {
  const isCovered = ({ ecosystem, folder }: Unit): boolean =>
    folder !== '' &&
    units.some(
      (root) => root.folder === '' && root.ecosystem === ecosystem && root.commands.test && root.commands.build,
    );
  const commands = units
    .filter((unit) => !isCovered(unit))
    .flatMap((unit) =>
      Object.entries(unit.commands).map(([job, command]) => ({
        job,
        command,
        folder: unit.folder,
        path: unit.manifest,
        line: unit.lineOf(/^(npm|Composer)$/.test(unit.ecosystem) ? job : (/pytest|ruff/.exec(command)?.[0] ?? '')),
      })),
    );
  return commands.filter(
    (item) => item.folder === '' || !commands.some(({ folder, command }) => folder === '' && command === item.command),
  );
}

function kindsOf(
  units: readonly Unit[],
  services: readonly Service[],
  entryPoints: readonly EntryPoint[],
  hasRoutes: boolean,
): string[] {
  const has = (kind: string): boolean =>
    entryPoints.some(
      (entry) => entry.kind === kind && (kind !== 'bin' || entry.name !== undefined || entry.path.endsWith('main.go')),
    );
  const isApplication = hasRoutes || ['server', 'browser', 'serverless handler'].some(has);
  const isPublished =
    has('exports') ||
    (!has('bin') &&
      units.some(({ ecosystem, name, isPrivate }) => /^(Go|Maven|Composer)$/.test(ecosystem) && name && !isPrivate));
  const kinds = {
    monorepo: new Set(units.filter(({ folder }) => folder !== '').map(({ folder }) => folder)).size > 1,
    microservices: new Set(services.filter(({ isBuiltHere }) => isBuiltHere).map(({ source }) => source)).size > 2,
    application: isApplication,
    library:
      isPublished && (!isApplication || units.some(({ ecosystem, isPrivate }) => ecosystem === 'npm' && !isPrivate)),
    CLI: has('bin') && !isApplication,
  };
  return Object.entries(kinds).flatMap(([kind, holds]) => (holds ? kind : []));
}

export const loadSurvey = perProject(async (project): Promise<Survey> => {
  const [{ units: all, services }, entryPoints, signals, graph, paths] = await Promise.all([
    loadUnits(project),
    loadEntryPoints(project),
    loadSignals(project),
    loadGraph(project),
    loadHandWritten(project),
  ]);
  const units = all.filter((unit) => unit.isProduct);
  const own = [...signals].filter(([path]) => isProduct(path));
  const routes = own.flatMap(([path, { routes: declared }]) => {
    const owner = graph.packages.ownerOf(path);
    const usesNext = units.some(
      ({ folder, dependencies }) => folder === owner?.folder && dependencies.some(({ name }) => name === 'next'),
    );
    const byFile = usesNext
      ? nextRoutes(pathWithin(owner?.folder ?? '', path), graph.sources.files.get(path)?.exports ?? [])
      : [];
    return [...declared, ...byFile].map((route) => ({ ...route, path })).sort((a, b) => a.line - b.line);
  });

  const samples = await readTexts(
    project,
    paths.filter((path) => isProduct(path) && /^\.env(\.|$)/.test(nameOf(path))),
  );
  const variables = [
    ...own.flatMap(([path, { environment }]) => environment.map((item) => ({ ...item, path }))),
    ...[...samples].flatMap(([path, text]) =>
      splitLines(text).flatMap((content, at) =>
        (/^(?:export )?([A-Z][A-Z\d_]+)=(?!=*$)|^(?:export )?([A-Z][A-Z\d_]{1,40})=$/.exec(content) ?? [])
          .slice(1)
          .filter(Boolean)
          .map((name) => ({ name, path, line: at + 1 })),
      ),
    ),
  ];
  const places = new Map<string, number>();
  for (const path of testFiles(graph)) {
    const ending = isNamedAsTest(path) ? /[._-](test|spec)\.\w+$/.exec(path)?.[0] : undefined;
    const folder = testFolderOf(path)?.replace(/.+\/__tests__\/$/, '**/__tests__/');
    increment(places, folder ?? (ending ? `*${ending}` : `${folderOf(path) || '.'}/`));
  }
  const listed = paths.filter((path) => !isTestCode(path)).sort((a, b) => a.split('/').length - b.split('/').length);
  return {
    kinds: kindsOf(units, services, entryPoints, routes.length > 0),
    units: all,
    services,
    frameworks: named(
      FRAMEWORKS,
      units,
      (unit) =>
        unit.isPrivate === true &&
        unit.ecosystem === 'npm' &&
        units.every((other) => other.ecosystem !== 'npm' || other.isPrivate),
    ),
    testRunners: named(TEST_RUNNERS, units, () => true),
    commands: commandsOf(units),
    entryPoints,
    routes,
    catalogue: Object.entries(CATALOGUE)
      .map(([kind, pattern]) => ({ kind, paths: listed.filter((path) => pattern.test(path)) }))
      .filter((entry) => entry.paths.length > 0),
    environment: [...groupBy(variables, ({ name }) => name).values()]
      .sort((a, b) => b.length - a.length)
      .flatMap((uses) => uses.slice(0, 1)),
    tests: ranked(places).map(([place, files]) => ({ place, files })),
  };
});
