import { recordOf, stringsIn } from '../../../base/collections.ts';
import { loadJsonc, loadToml } from '../../../base/formats.ts';
import { tableAt } from '../ecosystem.ts';
import type { Install, InstallRules, Installs } from './installs.ts';
import { packagesInTomlLock } from './toml-lock.ts';

const IDLE_TOOLS =
  /^(ruff|black|isort|flake8|pylint|mypy|pyright|ty|pre-commit|prek|bandit|codespell|sphinx|mkdocs|furo|myst|twine|build|tox|nox|coverage|towncrier|types)(-|$)|-stubs$/;

/** The well-known packages whose module has another name. */
const MODULES = new Map([
  ['beautifulsoup4', 'bs4'],
  ['djangorestframework', 'rest_framework'],
  ['pillow', 'pil'],
  ['scikit-learn', 'sklearn'],
]);

function normalised(name: string): string {
  return name.toLowerCase().replace(/[_.]/g, '-');
}

/** An option such as `-r base.txt` or `--hash` names no package. */
function requirementsIn(lines: unknown): Install[] {
  return stringsIn(lines).flatMap((line) => {
    const [, name, version = ''] = /^\s*([A-Za-z\d][\w.-]*)([^#\\]*)/.exec(line) ?? [];
    return name ? { name: normalised(name), version: version.trim(), role: 'runtime' } : [];
  });
}

function tableOfPackages(table: unknown): Install[] {
  return Object.entries(recordOf(table)).map(([name, value]) => ({
    name: normalised(name),
    version: JSON.stringify(recordOf(value).version ?? value),
    role: 'runtime',
  }));
}

function readPyproject(text: string): Installs {
  const data = loadToml().parse(text);
  const project = tableAt(data, 'project');
  const poetry = tableAt(data, 'tool', 'poetry');
  const lists = [
    project.dependencies,
    ...Object.values(tableAt(project, 'optional-dependencies')),
    ...Object.values(tableAt(data, 'dependency-groups')),
    tableAt(data, 'tool', 'uv')['dev-dependencies'],
  ];
  const tables = [
    poetry.dependencies,
    poetry['dev-dependencies'],
    ...Object.values(tableAt(poetry, 'group')).map((group) => recordOf(group).dependencies),
  ];
  return {
    packages: [...lists.flatMap(requirementsIn), ...tables.flatMap(tableOfPackages)],
    settings: [tableAt(data, 'tool', 'pytest'), project['entry-points'], poetry.plugins],
  };
}

function readLock(text: string): Installs {
  const packages = packagesInTomlLock(text).map(({ name, version, needs = [] }) => ({
    name: normalised(name),
    version,
    needs: needs.map(normalised),
  }));
  return { packages };
}

function readPipfile(data: unknown): Installs {
  const tables = ['default', 'develop', 'packages', 'dev-packages'];
  return { packages: tables.flatMap((table) => tableOfPackages(recordOf(data)[table])) };
}

export const pythonInstalls: InstallRules = {
  read(fileName, text) {
    if (fileName === 'pyproject.toml') return readPyproject(text);
    if (fileName === 'Pipfile') return readPipfile(loadToml().parse(text));
    if (fileName === 'Pipfile.lock') return readPipfile(loadJsonc().parse(text));
    if (fileName.endsWith('.lock')) return readLock(text);
    return /\.(txt|in)$/.test(fileName)
      ? { packages: requirementsIn(text.split('\n')) }
      : undefined;
  },
  imports(specifier, name) {
    const module = specifier.split('.')[0]?.toLowerCase();
    const spellings = [name, name.replace(/^(python-|django-|py)/, ''), MODULES.get(name)];
    return module !== '' && spellings.some((each) => each?.replaceAll('-', '_') === module);
  },
  runsTests: /^pytest|^python$/,
  isIdle: ({ name }) => IDLE_TOOLS.test(name),
};
