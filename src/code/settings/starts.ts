import { recordOf, textOf } from '../../base/collections.ts';
import { childOf, folderOf, isInside, joinPath, nameOf } from '../../base/paths.ts';
import { BUNDLERS } from '../../plugins/bundlers/all.ts';
import { declaredDependency, type Package } from '../../plugins/ecosystems/npm/packages.ts';
import type { Surroundings } from '../../plugins/languages/resolver.ts';
import { RUNNERS } from '../../plugins/runners/all.ts';
import { argumentsOf, commandsIn, optionValues } from '../../plugins/settings/command-line.ts';
import type { Tool } from '../../plugins/settings/tool.ts';
import type { ConfigFiles } from './config-files.ts';

/** One way in which a tool is started. */
export interface Start {
  tool: Tool;
  /** Its config, or a package.json. */
  path: string;
  cwd: string;
  /** Set where a script starts it. */
  args?: string[];
}

type Around = Pick<Surroundings, 'tree' | 'packages'>;

const TOOLS: Tool[] = [...BUNDLERS, ...RUNNERS];
/** A name that a tool finds without being told. */
const USUAL_NAME = /^\.?[a-z]+(\.conf(ig)?)?\.\w+$/;
const TEST_SCRIPT = /(^|[:_-])(tests?|e2e|specs?)($|[:_-])/;
/** These run other scripts, or no tests. */
const NO_RUNNERS = new Set([
  ...['npm', 'pnpm', 'yarn', 'run-s', 'run-p', 'npm-run-all', 'concurrently', 'turbo', 'lerna'],
  ...['tsc', 'vue-tsc', 'eslint', 'prettier', 'biome', 'cd', 'echo', 'exit', 'rm', 'rimraf'],
]);

export function hasUsualName(config: string): boolean {
  return USUAL_NAME.test(nameOf(config));
}

export function findStarts(files: ConfigFiles, around: Around): Start[] {
  const all = TOOLS.flatMap((tool) => startsOf(tool, files, around));
  const distinct = new Map(
    all.map((start) => [
      JSON.stringify([start.tool.title, start.path, start.cwd, start.args]),
      start,
    ]),
  );
  return [...distinct.values()];
}

function startsOf(tool: Tool, { configs, packages }: ConfigFiles, around: Around): Start[] {
  const own = configs.filter((path) => tool.config?.test(nameOf(path)));
  const withField = packages.filter(
    ({ manifest }) => tool.manifestField && manifest[tool.manifestField] !== undefined,
  );
  const scripted = packages.flatMap((item) => scriptedStarts(tool, item, own, around));
  const unscripted = [...own, ...withField.map(manifestOf)]
    .filter((path) => !scripted.some((start) => start.path === path))
    .map((path): Start => {
      const cwd = around.packages.around(folderOf(path))[0]?.folder ?? folderOf(path);
      return { tool, path, cwd };
    });
  const starts = [...scripted, ...unscripted];
  // A runner that is only installed runs with its defaults.
  const enablers = RUNNERS.find((runner) => runner === tool && runner.load)?.enablers ?? [];
  const installed = packages.filter(
    (item) =>
      enablers.some((name) => declaredDependency(item, name) !== undefined) &&
      !starts.some(
        ({ cwd, path }) => isInside(cwd, manifestOf(item)) && !nameOf(path).startsWith('vite.'),
      ),
  );
  return [
    ...starts,
    ...installed.map((item) => ({ tool, path: manifestOf(item), cwd: item.folder })),
  ];
}

function manifestOf({ folder }: Package): string {
  return childOf(folder, 'package.json');
}

function scriptsOf({ manifest }: Package): [name: string, commands: string[][]][] {
  return Object.entries(recordOf(manifest.scripts)).map(([name, script]) => [
    name,
    commandsIn(textOf(script) ?? ''),
  ]);
}

function scriptedStarts(tool: Tool, item: Package, configs: string[], { tree }: Around): Start[] {
  const { commands = [], configOptions = [] } = tool;
  const isBundler = BUNDLERS.includes(tool);
  const starts: Start[] = [];
  for (const [, script] of commands.length > 0 ? scriptsOf(item) : []) {
    let cwd = item.folder;
    for (const words of script) {
      if (words[0] === 'cd') cwd = joinPath(cwd, words[1] ?? '');
      const [args] = commands.map((command) => argumentsOf(command, words)).filter(Boolean);
      if (!args) continue;
      const [named] = optionValues(args, ...configOptions).flatMap(
        (written) => tree.find(joinPath(cwd, written)) ?? [],
      );
      // In order of name, `vitest.config.js` comes after `vite.config.js`.
      const usual = configs.findLast((path) => folderOf(path) === cwd && hasUsualName(path));
      if (!isBundler) starts.push({ tool, path: named ?? usual ?? manifestOf(item), cwd, args });
      else if (named) starts.push({ tool, path: named, cwd, args: [] });
    }
  }
  return starts;
}

/** Whether a script seems to run tests with a program that is not known. */
export function hasUnknownRunner(item: Package): boolean {
  const commands = RUNNERS.flatMap((runner) => runner.commands ?? []);
  const isUnknown = (words: string[]): boolean =>
    !NO_RUNNERS.has(words[0] ?? '') && !commands.some((command) => argumentsOf(command, words));
  return scriptsOf(item).some(([name, script]) => TEST_SCRIPT.test(name) && script.some(isUnknown));
}
