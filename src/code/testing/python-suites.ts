import { groupBy } from '../../base/collections.ts';
import { childOf, folderOf, nameOf } from '../../base/paths.ts';
import { defaultExportOf, startEvaluation } from '../../plugins/constants/modules.ts';
import { fieldAt, itemsOf, textsOf, Unknown, type Value } from '../../plugins/constants/value.ts';
import { isFixture, isFolderSetUp } from '../../plugins/file-roles.ts';
import { python } from '../../plugins/languages/python/definition.ts';
import { type PytestSettings, readPytestSettings } from '../../plugins/runners/pytest.ts';
import { globIn } from '../../plugins/runners/suite-parts.ts';
import type { RunSuite, UnreadSetting } from '../../plugins/settings/settings.ts';
import { type Project, perProject } from '../../project/project.ts';
import { deriveFromCalls } from '../from-calls.ts';
import { loadResolver } from '../graph/resolver.ts';
import { loadSurroundings } from '../graph/surroundings.ts';
import { evaluateEach } from '../settings/constants.ts';
import { loadSources } from '../sources.ts';

export interface PythonSuites {
  suites: RunSuite[];
  /** From each file that has `pytest_plugins`, to the files of those plugins. */
  plugins: Map<string, string[]>;
  unread: UnreadSetting[];
}

/** The files that loading these modules from `folder` runs. */
type FindModules = (folder: string, modules: string[]) => string[];

const PYTHON_FILES = ['test_*.py', '*_test.py'];
const PLUGINS = 'pytest_plugins';
/** In the order in which pytest looks for them. */
const CONFIG_NAMES = python.manifests ?? [];

export const loadPythonSuites = perProject(async (project): Promise<PythonSuites> => {
  const [{ surroundings }, resolver, sources] = await Promise.all([
    loadSurroundings(project),
    loadResolver(project),
    loadSources(project),
  ]);
  const findModules: FindModules = (folder, modules) =>
    modules.flatMap((specifier) => {
      const found = resolver.resolve(childOf(folder, '_.py'), { specifier });
      return found.outcome === 'found' && found.file ? found.file : [];
    });
  const configs = [...surroundings.manifests]
    .filter(([path]) => CONFIG_NAMES.includes(nameOf(path)) && !isFixture(path))
    .filter(([path]) => !sources.skipReason(path))
    .sort(([a], [b]) => CONFIG_NAMES.indexOf(nameOf(a)) - CONFIG_NAMES.indexOf(nameOf(b)))
    .flatMap(([path, text]) => {
      const settings = readPytestSettings(path, text);
      return settings ? { path, settings } : [];
    });
  const ofPytest = [...groupBy(configs, ({ path }) => folderOf(path))].map(([folder, found]) =>
    pytestSuite(folder, found, findModules),
  );
  const paths = [...sources.files.keys()];
  const ofDjango = await djangoSuites(project, paths, findModules);
  return {
    suites: [...ofPytest, ...ofDjango],
    ...(await readPlugins(project, paths.filter(isFolderSetUp), findModules)),
  };
});

function pytestSuite(
  folder: string,
  configs: { path: string; settings: PytestSettings }[],
  findModules: FindModules,
): RunSuite {
  const main = configs.find(({ settings }) => settings.isConfig)?.settings;
  const written = main?.listed('python_files') ?? [];
  const testpaths = main?.listed('testpaths') ?? [];
  const places = testpaths.length > 0 ? testpaths : ['.'];
  // A pattern with a slash is matched against the end of the path, and any other against the name.
  const include = (written.length > 0 ? written : PYTHON_FILES).flatMap((pattern) =>
    (pattern.includes('/') ? ['.'] : places).map((place) =>
      globIn(folder, `${place}/**/${pattern}`),
    ),
  );
  const named = testpaths
    .filter((path) => path.endsWith('.py'))
    .map((path) => globIn(folder, path));
  return {
    runner: 'pytest',
    configs: configs.map(({ path }) => path),
    folder,
    include: [...include, ...named],
    inSource: main?.listed('addopts').includes('--doctest-modules')
      ? places.map((place) => globIn(folder, `${place}/**/*.py`))
      : [],
    exclude: [],
    isDefault: written.length === 0,
    // Any other test can be named on the command line, and gets the same plugins.
    isPartial: true,
    setUp: findModules(
      folder,
      configs.flatMap(({ settings }) => settings.plugins),
    ),
  };
}

/** `manage.py test` runs each `test*.py`, after the settings module that it names. */
async function djangoSuites(
  project: Project,
  paths: string[],
  findModules: FindModules,
): Promise<RunSuite[]> {
  const scripts = paths.filter((path) => nameOf(path) === 'manage.py' && !isFixture(path));
  const named = await deriveFromCalls(
    project,
    scripts,
    'django-settings',
    async ({ text, loadCalls }) => {
      if (!text.includes('django')) return false;
      return (await loadCalls()).calls.flatMap(({ args: [name, module] }) =>
        name?.string === 'DJANGO_SETTINGS_MODULE' ? (module?.string ?? []) : [],
      );
    },
  );
  return [...named].flatMap(([path, modules]) => {
    const folder = folderOf(path);
    if (!modules) return [];
    return {
      runner: 'Django',
      configs: [path],
      folder,
      include: [globIn(folder, '**/test*.py')],
      exclude: [],
      isDefault: true,
      isPartial: true,
      setUp: findModules(folder, modules),
    };
  });
}

/** A plugin may name further plugins. */
async function readPlugins(
  project: Project,
  conftests: string[],
  findModules: FindModules,
): Promise<Omit<PythonSuites, 'suites'>> {
  const { factsOf } = await loadSources(project);
  const namesPlugins = (path: string): boolean =>
    factsOf(path)?.exports.some(({ name }) => name === PLUGINS) ?? false;
  const plugins = new Map<string, string[]>();
  const unread: UnreadSetting[] = [];
  for (const conftest of conftests.filter(namesPlugins)) {
    const folder = folderOf(conftest);
    const found = new Set([conftest]);
    for (const path of found) {
      const listed = namesPlugins(path) ? await pluginsNamedIn(project, path) : undefined;
      for (const file of findModules(folder, textsOf(listed))) found.add(file);
      for (const item of itemsOf(listed))
        if (item instanceof Unknown) unread.push({ ...item.at, subject: 'set-up', folder });
    }
    plugins.set(conftest, [...found].slice(1));
  }
  return { plugins, unread };
}

async function pluginsNamedIn(project: Project, path: string): Promise<Value> {
  const [read] = await evaluateEach(project, [path], (_, files) => {
    try {
      return fieldAt(defaultExportOf(path, startEvaluation(files, '')), PLUGINS);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return undefined;
    }
  });
  return read?.result ?? new Unknown({ path, line: 1 });
}
