import { firstOf } from '../../base/collections.ts';
import { globListTest } from '../../base/globs.ts';
import { childOf, folderOf, nameOf } from '../../base/paths.ts';
import { configIn, mergeConfigs } from '../constants/tool-library.ts';
import { Fields, fieldAt, itemsOf, textsOf, type Value } from '../constants/value.ts';
import { declaredDependency } from '../ecosystems/npm/packages.ts';
import { type Config, folderAt, knownItems, pathFrom, writtenAt } from '../settings/config.ts';

export interface VitestProject {
  config: Config;
  value: Value;
  /** Where its `root` starts. */
  start: string;
}

const ENDINGS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'];
const PROJECT_CONFIG = /^vite(st)?\.(.+\.)?config\b/;

export function fileBeside(
  { evaluation }: Config,
  folder: string,
  ...stems: string[]
): string | undefined {
  const names = stems.flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`));
  return firstOf(names, (name) => evaluation.files.tree.find(childOf(folder, name)));
}

/** Undefined where the config is the only project. */
export function listedProjects(config: Config): Value {
  if (Array.isArray(config.value)) return config.value;
  const test = fieldAt(config.value, 'test');
  const projects = itemsOf(writtenAt(test, 'projects'));
  if (projects.length > 0) return projects;
  const workspace = itemsOf(writtenAt(test, 'workspace'));
  if (Array.isArray(fieldAt(test, 'workspace'))) return workspace;
  const file =
    folderAt(workspace, config.folder) ??
    fileBeside(config, config.folder, 'vitest.workspace', 'vitest.projects');
  return file === undefined ? undefined : config.open(file).value;
}

/** `parents` are the configs that led here, since a project may list projects in turn. */
export function projectsIn(
  config: Config,
  listed: Value,
  start: string,
  parents: string[] = [],
): VitestProject[] {
  const at = { path: config.path, line: 1 };
  const items = knownItems(
    config,
    'tests',
    itemsOf(listed).map((item) => configIn(item, at)),
  );
  const inline = items
    .filter((item) => item instanceof Fields)
    .map((item) => {
      const value = mergeConfigs(baseOf(config, item), item, config.evaluation);
      return { config, value, start };
    });
  return [...inline, ...projectsAt(config, textsOf(items), start, [...parents, config.path])];
}

function baseOf(config: Config, project: Fields): Value {
  const base = project.get('extends') ?? extendsByDefault(config);
  if (typeof base === 'string') return config.open(pathFrom(config.folder, base)).value;
  return base === false || Array.isArray(config.value) ? undefined : config.value;
}

function extendsByDefault({ packages, folder }: Config): boolean {
  const range = firstOf(packages.around(folder), (item) => declaredDependency(item, 'vitest'));
  // A range such as `catalog:` names no version, and to inherit is the safer guess.
  return range !== undefined && Number(/\d+/.exec(range)?.[0] ?? Infinity) >= 5;
}

/** Each pattern names configs, or folders with or without one. */
function projectsAt(
  config: Config,
  patterns: string[],
  start: string,
  parents: string[],
): VitestProject[] {
  if (patterns.length === 0) return [];
  const fits = globListTest(
    patterns.map((text) =>
      text.startsWith('!') ? `!${pathFrom(start, text.slice(1))}` : pathFrom(start, text),
    ),
  );
  const paths = config.evaluation.files.tree.filesIn('');
  const files = paths.filter((path) => PROJECT_CONFIG.test(nameOf(path)) && fits(path));
  const folders = [...new Set(paths.map(folderOf))].filter(fits);
  const opened = (path: string): VitestProject[] => {
    const own = config.open(path);
    const inner = listedProjects(own);
    return inner === undefined || parents.includes(path)
      ? [{ config: own, value: own.value, start: own.folder }]
      : projectsIn(own, inner, own.folder, parents);
  };
  return [
    ...files.flatMap(opened),
    ...folders.flatMap((folder) => {
      const file = fileBeside(config, folder, 'vitest.config', 'vite.config');
      return file ? opened(file) : { config, value: undefined, start: folder };
    }),
  ];
}
