import { commonFolder, displayFolder, folderOf, isInside, nameOf } from '../base/paths.ts';
import { anyOf } from '../base/text.ts';
import type { Change } from '../change/change.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadPackages } from '../code/packages.ts';
import { loadSources } from '../code/sources.ts';
import { isTestConfig } from '../code/testing/set-up.ts';
import { loadTests } from '../code/testing/tests.ts';
import { ECOSYSTEMS } from '../plugins/ecosystems/all.ts';
import type { Package } from '../plugins/ecosystems/npm/packages.ts';
import { isLockfile } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import { RUNNERS } from '../plugins/runners/all.ts';

/** A change that acts on files without being imported by them. */
export interface BroadChange {
  path: string;
  /** What kind of file it is. */
  reason: string;
  /** The folder that holds all that it may reach directly. */
  scope: string;
  /** How many source files that is. */
  files: number;
}

export interface Setting extends BroadChange {
  covers(path: string): boolean;
}

const BUILD_TOOLS = ['babel', 'webpack', 'rollup', 'rolldown', 'tsup', 'tsdown'];
const COMPILERS = [...BUILD_TOOLS, ...FRAMEWORKS.flatMap(({ configName }) => configName ?? [])];
const COMPILER_CONFIG = anyOf([
  new RegExp(String.raw`^(${COMPILERS.join('|')})\.config\.\w+$`),
  /^\.babelrc(\.\w+)?$/,
  '.swcrc',
]);
const OTHER_MANIFEST = anyOf(ECOSYSTEMS.flatMap(({ settingsFiles = [] }) => settingsFiles));
/**
 * Editing any field but these and the dependencies, as a version bump does, changes no code's
 * behaviour.
 */
const DECISIVE_FIELDS = [
  ...['type', 'main', 'module', 'browser', 'exports', 'imports', 'sideEffects'],
  ...['overrides', 'resolutions', 'pnpm', 'babel'],
  ...RUNNERS.flatMap(({ manifestField }) => manifestField ?? []),
];

function decisivePart(item: Package | undefined): string {
  const isDecisive = (field: string): boolean =>
    DECISIVE_FIELDS.includes(field) || field.includes('ependencies');
  return JSON.stringify(
    Object.entries(item?.manifest ?? {}).filter(([field]) => isDecisive(field)),
  );
}

/**
 * `isAffected` tells whether a file was edited in earnest, or is reached at run time by what was.
 */
export async function findSettings(
  change: Change,
  isAffected: (path: string) => boolean,
): Promise<Setting[]> {
  const { head } = change;
  const [files, sources, { tsconfigs }, tests, packages] = await Promise.all([
    change.files(),
    loadSources(head),
    loadResolver(head),
    loadTests(head),
    loadPackages(head),
  ]);
  const settings: Setting[] = [];
  const add = (
    path: string,
    reason: string,
    folder: string,
    covers = (file: string): boolean => isInside(folder, file),
  ): void => {
    const covered = [...sources.files.keys()].filter(covers).length;
    if (covered > 0)
      settings.push({ path, reason, scope: displayFolder(folder), files: covered, covers });
  };

  const addFor = (path: string, reason: string, members: ReadonlySet<string>): void => {
    const [first = ''] = members;
    add(path, reason, [...members].reduce(commonFolder, folderOf(first)), (file) =>
      members.has(file),
    );
  };

  for (const [path, served] of tests.setUp)
    if (isAffected(path)) addFor(path, 'test set-up', served);
  for (const { path } of files) {
    const name = nameOf(path);
    const folder = folderOf(path);
    if (
      sources.skipReason(path) === 'excluded' ||
      sources.skipReason(path) === 'vendored' ||
      !isAffected(path)
    )
      continue;
    if (isTestConfig(path)) addFor(path, 'test or bundler config', tests.governedBy(path));
    else if (COMPILER_CONFIG.test(name)) add(path, 'compiler config', folder);
    else if (OTHER_MANIFEST.test(name)) add(path, 'manifest', folder);
    else if (isLockfile(path) || name === 'pnpm-workspace.yaml')
      add(path, 'installed dependencies', folder);
    else if (tsconfigs.inputs.includes(path)) {
      const governed = [...sources.files.keys()].filter((file) =>
        tsconfigs.governing(file)?.chain.includes(path),
      );
      addFor(path, 'compiler config', new Set(governed));
    } else if (name === 'package.json') {
      const before = (await change.base().then(loadPackages)).at(folder);
      if (decisivePart(before) !== decisivePart(packages.at(folder)))
        add(path, 'dependencies or entry points', folder);
    }
  }
  return settings;
}
