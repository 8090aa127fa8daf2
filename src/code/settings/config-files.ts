import { recordOf, stringsIn } from '../../base/collections.ts';
import { extensionOf, nameOf } from '../../base/paths.ts';
import { anyOf } from '../../base/text.ts';
import { BUNDLERS } from '../../plugins/bundlers/all.ts';
import type { Package } from '../../plugins/ecosystems/npm/packages.ts';
import { isDeclarationFile, isPlainScript } from '../../plugins/languages/javascript/definition.ts';
import { RUNNERS } from '../../plugins/runners/all.ts';
import type { Tool } from '../../plugins/settings/tool.ts';
import { loadMarkings } from '../../project/markings.ts';
import { perLayout } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';

export interface ConfigFiles {
  /** The files that are named as some tool's config, in order. */
  configs: string[];
  /** Those that are not left out. */
  packages: Package[];
  /** False where nothing can say where imports lead, so that the graph needs no config read. */
  mayResolve: boolean;
}

const RESOLVING: Tool[] = [
  ...BUNDLERS,
  ...RUNNERS.filter(({ resolvesImports }) => resolvesImports),
];
const CONFIG_NAME = anyOf([...BUNDLERS, ...RUNNERS].flatMap(({ config }) => config ?? []));
const DATA_EXTENSIONS = ['.json', '.jsonc', '.yaml', '.yml', '.toml', ''];

export const loadConfigFiles = perLayout(async (project): Promise<ConfigFiles> => {
  const [markingOf, { all }] = await Promise.all([loadMarkings(project), loadPackages(project)]);
  const isOurs = (path: string): boolean =>
    !['excluded', 'vendored'].includes(markingOf(path) ?? '');
  const configs: string[] = [];
  for (const { path, kind } of project.snapshot.entries.values()) {
    if (CONFIG_NAME.test(nameOf(path)) && kind === 'file' && isReadable(path) && isOurs(path))
      configs.push(path);
  }
  const packages = all.filter(({ folder }) => folder === '' || isOurs(`${folder}/package.json`));
  const mayResolve = RESOLVING.some(
    (tool) =>
      configs.some((path) => tool.config?.test(nameOf(path))) ||
      packages.some((item) => mayConfigure(item, tool)),
  );
  return { configs: configs.sort(), packages, mayResolve };
});

function isReadable(path: string): boolean {
  return isPlainScript(path) ? !isDeclarationFile(path) : isDataFile(path);
}

export function isDataFile(path: string): boolean {
  return DATA_EXTENSIONS.includes(extensionOf(path));
}

function mayConfigure({ manifest }: Package, tool: Tool): boolean {
  const { manifestField, commands = [], configOptions = [] } = tool;
  if (manifestField && manifest[manifestField] !== undefined) return true;
  return stringsIn(Object.values(recordOf(manifest.scripts))).some(
    (script) =>
      configOptions.some((option) => script.includes(` ${option}`)) &&
      commands.some((command) => script.includes(command)),
  );
}
