import { firstOf, recordOf, stringsIn } from '../../base/collections.ts';
import { loadToml } from '../../base/formats.ts';
import { sectionsOf } from '../../base/ini.ts';
import type { PackageFiles } from './ecosystem.ts';
import {
  type Declared,
  type Dependency,
  dependenciesIn,
  type Ecosystem,
  nameAndDescription,
  tableAt,
  textsIn,
} from './ecosystem.ts';

/**
 * A name, extras, a constraint, and then the end or a marker, a comment, an address or a continued
 * line.
 */
const REQUIREMENT = /^\s*([A-Za-z\d][\w.-]*)\s*(?:\[[^\]]*\])?\s*([<>=!~][^;#\\]*)?(?:[;#@\\]|$)/;

const TOOLS = [
  { job: 'test', tool: 'pytest', command: 'pytest' },
  { job: 'lint', tool: 'ruff', command: 'ruff check' },
];

function requirementsIn(lines: unknown, isDev: boolean): Dependency[] {
  return stringsIn(lines).flatMap((line) => {
    const [, name, constraint] = REQUIREMENT.exec(line) ?? [];
    if (!name) return [];
    return [
      {
        name: name.toLowerCase().replace(/[_.]/g, '-'),
        constraint: constraint?.trim() || '*',
        isDev,
      },
    ];
  });
}

function runnerOf(has: (file: string) => boolean): string {
  if (has('uv.lock')) return 'uv run ';
  return has('poetry.lock') ? 'poetry run ' : '';
}

function readPyproject(text: string, has: (file: string) => boolean): Declared {
  const data = loadToml().parse(text);
  const project = tableAt(data, 'project');
  const poetry = tableAt(data, 'tool', 'poetry');
  const groups = [
    tableAt(data, 'dependency-groups'),
    tableAt(project, 'optional-dependencies'),
  ].flatMap(Object.values);
  const dependencies = [
    ...requirementsIn(project.dependencies, false),
    ...dependenciesIn(poetry.dependencies, false).filter(({ name }) => name !== 'python'),
    ...requirementsIn(groups.flat(), true),
    ...Object.values(tableAt(poetry, 'group')).flatMap((group) =>
      dependenciesIn(recordOf(group).dependencies, true),
    ),
  ];
  const used = TOOLS.filter(
    ({ tool }) => tool in tableAt(data, 'tool') || dependencies.some(({ name }) => name === tool),
  );
  return {
    ...nameAndDescription({ ...poetry, ...project }),
    dependencies,
    commands: Object.fromEntries(used.map(({ job, command }) => [job, runnerOf(has) + command])),
    bins: textsIn({ ...tableAt(poetry, 'scripts'), ...tableAt(project, 'scripts') }),
    audience: audienceOf(data),
  };
}

function audienceOf(data: unknown): Declared['audience'] {
  const poetry = tableAt(data, 'tool', 'poetry');
  const classifiers = stringsIn(tableAt(data, 'project').classifiers ?? poetry.classifiers);
  const isNoPackage =
    poetry['package-mode'] === false || tableAt(data, 'tool', 'uv').package === false;
  return isNoPackage ? 'nobody' : audienceByClassifiers(classifiers);
}

export function audienceByClassifiers(classifiers: readonly string[]): Declared['audience'] {
  const says = (start: string): boolean => classifiers.some((text) => text.startsWith(start));
  if (says('Private ::')) return 'nobody';
  if (says('Topic :: Software Development :: Libraries')) return 'programmers';
  // Tools are for developers too, so that classifier only casts doubt.
  const isForEndUsers =
    says('Intended Audience :: End Users') && !says('Intended Audience :: Developers');
  return isForEndUsers ? 'end users' : undefined;
}

/** Many hold only the settings of tools, and declare nothing. */
function readSetupConfig(text: string): Declared | undefined {
  const sections = sectionsOf(text);
  const { name, description, classifiers = '' } = sections.get('metadata') ?? {};
  const linesOf = (value = ''): string[] => value.split('\n').filter(Boolean);
  if (name === undefined) return undefined;
  const scripts = linesOf(sections.get('options.entry_points')?.console_scripts).map((line) =>
    line.split(/\s*=\s*/),
  );
  return {
    name,
    description: description?.startsWith('file:') ? undefined : description,
    dependencies: [
      ...requirementsIn(linesOf(sections.get('options')?.install_requires), false),
      ...requirementsIn(
        Object.values(sections.get('options.extras_require') ?? {}).flatMap(linesOf),
        true,
      ),
    ],
    commands: sections.has('tool:pytest') ? { test: 'pytest' } : {},
    bins: Object.fromEntries(scripts.filter(({ length }) => length === 2)),
    audience: audienceByClassifiers(linesOf(classifiers)),
  };
}

function readRequirements(text: string): Declared {
  return {
    dependencies: requirementsIn(text.split(/\r?\n/), false),
    commands: {},
    bins: {},
    isPrivate: true,
  };
}

/** `written` is a package's name, or `module.path:function`. */
function findModule(written: string, files: PackageFiles): string | undefined {
  const [module = ''] = written.split(':');
  const path = module.replaceAll('.', '/').replaceAll('-', '_').toLowerCase();
  const candidates = ['', 'src/'].flatMap((root) => [
    `${root}${path}.py`,
    `${root}${path}/__init__.py`,
  ]);
  return firstOf(candidates, files.at);
}

export const python: Ecosystem = {
  manifests: {
    'pyproject.toml': readPyproject,
    'requirements.txt': readRequirements,
    'setup.cfg': readSetupConfig,
  },
  packageFiles: ['pyproject.toml', 'setup.py'],
  installer: {
    files:
      /^(pyproject\.toml|setup\.cfg|pytest\.ini|Pipfile(\.lock)?|(uv|poetry|pdm)\.lock|[\w.-]*(requirements|constraints)[\w.-]*\.(txt|in))$/,
    languages: ['Python'],
    load: async () => (await import('./installs/python.ts')).pythonInstalls,
  },
  findProgram: findModule,
  findLibrary: findModule,
  lacksPrivateMark: true,
  sourceOfCommand: (job) => TOOLS.find((known) => known.job === job)?.tool,
};
