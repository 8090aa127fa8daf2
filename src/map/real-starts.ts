import { firstOf, groupBy, recordOf, textOf } from '../base/collections.ts';
import { childOf, folderOf, foldersUpFrom, joinPath, nameOf } from '../base/paths.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { reachOf } from '../code/graph/importers.ts';
import { loadResolver, type Resolver } from '../code/graph/resolver.ts';
import { loadHandWritten, readTexts } from '../code/texts.ts';
import {
  type NamedCommand,
  readDockerfile,
  readMakefile,
  readProcfile,
} from '../plugins/deployment/commands.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { type EntryPoint, inOrderOfKind, loadEntryPoints } from './entry-points.ts';
import { loadInventory } from './inventory.ts';
import { loadUnits } from './units.ts';

/** They build the application to reach its data, and serve nothing. */
const CHORE = /(^|[/._-])(seeds?|seeder|migrat\w+|fixtures?|scripts?|openapi|swagger)([/._-]|$)/i;
/** A host starts these by their names. */
const STARTED_BY_NAME = /(^|\/)(config\.ru|public\/index\.php)$/;
const FILE_OR_MODULE = /^[\w@./-]+(:[\w()]+)?$/;

/**
 * The entry points that a newcomer should hear of. What a Procfile, a Dockerfile, a start script or
 * a Makefile runs comes first, and stands for the code that it loads.
 */
export async function realStarts(project: Project): Promise<EntryPoint[]> {
  const [points, graph, resolver, paths] = await Promise.all([
    loadEntryPoints(project),
    loadGraph(project),
    loadResolver(project),
    loadHandWritten(project),
  ]);
  const outgoing = groupBy(graph.edges, ({ from }) => from);
  const loadedBy = (path: string): Set<string> =>
    reachOf((from) => (outgoing.get(from) ?? []).map(({ to }) => to), [path]);
  const servers = points.filter(({ kind, path }) => kind === 'server' && !CHORE.test(path));
  const { routes } = await loadInventory(project);

  const started = (await startCommands(project, paths)).flatMap(
    ({ name, command, path: recipe, line }): EntryPoint[] => {
      const path = fileStartedBy(command, recipe, project, resolver);
      if (
        path === undefined ||
        points.some((point) => point.path === path && point.kind === 'bin' && point.name)
      )
        return [];
      const loaded = loadedBy(path);
      const serves =
        name === 'web' || [...servers, ...routes].some((item) => loaded.has(item.path));
      const kind = /work|queue|consum/.test(name + nameOf(path))
        ? 'worker'
        : serves
          ? 'server'
          : 'bin';
      return [{ kind, path, declaredAt: { path: recipe, line } }];
    },
  );
  const byName = paths
    .filter((path) => STARTED_BY_NAME.test(path) && isProduct(path))
    .map((path): EntryPoint => ({ kind: 'server', path, declaredAt: { path, line: 1 } }));
  const covered = new Set(
    started.filter(({ kind }) => kind === 'server').flatMap(({ path }) => [...loadedBy(path)]),
  );
  const others = points.filter((point) =>
    point.kind === 'server' ? servers.includes(point) && !covered.has(point.path) : true,
  );
  const isStarted = ({ kind, path, name }: EntryPoint): boolean =>
    (kind === 'exports' || (kind === 'bin' && !name)) && started.some((each) => each.path === path);
  const all = [...started, ...byName, ...others.filter((point) => !isStarted(point))];
  return [
    ...groupBy(all, ({ kind, path }) => `${kind} ${path.replace(/\/[wa]sgi\.py$/, '')}`).values(),
  ]
    .map(([first]) => first)
    .sort(inOrderOfKind);
}

function commandsIn(recipe: string, text: string): NamedCommand[] {
  if (recipe === 'Procfile') return readProcfile(text).filter(({ name }) => name !== 'release');
  if (recipe === 'Makefile')
    return readMakefile(text).filter(({ name }) => /^(run|start|serve)$/.test(name));
  const image = readDockerfile(text);
  return image ? [{ name: '', ...image }] : [];
}

async function startCommands(
  project: Project,
  paths: readonly string[],
): Promise<(NamedCommand & { path: string })[]> {
  const texts = await readTexts(
    project,
    paths.filter(
      (path) => /^(Procfile|Dockerfile|Makefile)$/.test(nameOf(path)) && isProduct(path),
    ),
  );
  const ofRecipes = [...texts].flatMap(([path, text]) =>
    commandsIn(nameOf(path), text).map((command) => ({ ...command, path })),
  );
  const [{ units }, { packages }] = await Promise.all([loadUnits(project), loadGraph(project)]);
  const ofScripts = units
    .filter((unit) => unit.isProduct && nameOf(unit.manifest) === 'package.json')
    .flatMap((unit) => {
      const scripts = recordOf(packages.at(unit.folder)?.manifest.scripts);
      // One script may only start another.
      const spelled = (name: string): string =>
        (textOf(scripts[name]) ?? '').replace(
          /\b(?:npm run|yarn|pnpm(?: run)?) ([\w:-]+)/g,
          (whole, inner: string) => textOf(scripts[inner]) ?? whole,
        );
      return ['start:prod', 'start']
        .filter((name) => scripts[name])
        .map((name) => ({
          name: '',
          command: spelled(name),
          path: unit.manifest,
          line: unit.lineOfCommand(name),
        }));
    });
  return [...ofRecipes, ...ofScripts];
}

/**
 * The last command of a chain is the one that stays. Its file may be built output, a module or a Go
 * package.
 */
function fileStartedBy(
  command: string,
  recipe: string,
  { snapshot }: Project,
  resolver: Resolver,
): string | undefined {
  const words = (command.split(/&&|;/).at(-1) ?? '').split(/[\s'"]+/);
  const operands = words.filter(
    (word, at) =>
      (FILE_OR_MODULE.test(word) &&
        /[./:]/.test(word) &&
        !/^(-r|--require|--import|-c|--config)$/.test(words[at - 1] ?? '')) ||
      words[at - 1] === '-m',
  );
  return firstOf([...foldersUpFrom(folderOf(recipe))], (folder) =>
    firstOf(operands, (word) => {
      const [written = ''] = word.replace(/^\/(usr\/src\/)?app\//, '').split(':');
      const asModule = written.replaceAll('.', '/');
      const candidates = [
        written,
        `${written}/main.go`,
        `${asModule}.py`,
        `${asModule}/__main__.py`,
        ...(word.includes(':') ? [`${asModule}/__init__.py`] : []),
      ];
      const plain = candidates
        .map((candidate) => joinPath(folder, candidate))
        .find((path) => snapshot.entries.has(path) && dialectOf(path));
      const built = /^\.?\/?$/.test(written)
        ? undefined
        : resolver.resolve(childOf(folder, 'index.js'), { specifier: `./${written}` });
      const path = plain ?? (built?.outcome === 'found' ? built.file : undefined);
      return path !== undefined &&
        dialectOf(path) &&
        isProduct(path) &&
        !CHORE.test(path) &&
        nameOf(path) !== 'manage.py'
        ? path
        : undefined;
    }),
  );
}
