import { recordOf } from '../base/collections.ts';
import { isLockfile } from '../base/file-roles.ts';
import { commonFolder, displayFolder, folderOf, foldersUpFrom, isInside, joinPath, nameOf } from '../base/paths.ts';
import { readSmallTexts } from '../cache/texts.ts';
import type { Change } from '../change/change.ts';
import { loadPackages, type Packages } from '../graph/packages.ts';
import { probeFileOrIndex } from '../graph/resolve/probe.ts';
import { loadResolver } from '../graph/resolve/resolver.ts';
import { loadSources } from '../graph/sources.ts';
import type { Project } from '../project/project.ts';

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

const TEST_CONFIG =
  /^((vite|vitest|jest|playwright|cypress|karma|ava|wdio)([.-][\w-]+)*\.(conf|config|workspace)([.-][\w-]+)*\.\w+|\.mocharc\.\w+)$/;
const COMPILER_CONFIG =
  /^((babel|svelte|astro|nuxt|next|webpack|rollup|rolldown|tsup|tsdown)\.config\.\w+|\.babelrc(\.\w+)?|\.swcrc)$/;
const OTHER_MANIFEST =
  /^(pyproject\.toml|setup\.cfg|pytest\.ini|requirements.*\.txt|go\.mod|Cargo\.toml|pom\.xml|build\.gradle(\.kts)?)$/;
const SET_UP_KEY =
  /\b(?:setupFiles\w*|globalSetup|globalTeardown|supportFile|testEnvironment|require)["']?\s*:\s*(\[[^\]]*\]|[^\n]*)/g;
const USUAL_SET_UP = /(^|\/)(setupTests|(jest|vitest|test)[.-]setup)\.[cm]?[jt]sx?$/;
/** Editing any other field, as a version bump does, changes no code's behaviour. */
const MANIFEST_FIELDS =
  /ependencies|^(type|main|module|browser|exports|imports|sideEffects|overrides|resolutions|pnpm|jest|babel|mocha)$/;

/** A config may sit in a folder of its own. It serves the nearest folder that has tests, within its package. */
function folderServedBy(config: string, packages: Packages, tests: ReadonlySet<string>): string {
  const limit = packages.ownerOf(config)?.folder;
  return (
    [...foldersUpFrom(folderOf(config))].find(
      (folder) => folder === limit || [...tests].some((test) => isInside(folder, test)),
    ) ?? ''
  );
}

/** From each set-up file that a test config names, to the folder whose tests it serves. */
async function testSetUp(project: Project, tests: ReadonlySet<string>): Promise<Map<string, string>> {
  const { entries } = project.snapshot;
  const packages = await loadPackages(project);
  const configs = [...entries.values()].filter(({ path, kind }) => kind === 'file' && TEST_CONFIG.test(nameOf(path)));
  const texts = await readSmallTexts(project.snapshot, configs, project.cache);
  for (const { folder, manifest } of packages.all) {
    if (manifest.jest || manifest.mocha)
      texts.set(joinPath(folder, 'package.json'), JSON.stringify([manifest.jest, manifest.mocha], null, 1));
  }

  const setUp = new Map<string, string>();
  const serve = (path: string, folder: string): void => {
    if (folder.length <= (setUp.get(path) ?? folder).length) setUp.set(path, folder);
  };
  for (const [path, text] of texts) {
    for (const [, written = ''] of [...text.matchAll(SET_UP_KEY)].flatMap((match) => [
      ...(match[1] ?? '').matchAll(/['"`]([^'"`]+)['"`]/g),
    ])) {
      const find = (candidate: string): string | undefined => (entries.has(candidate) ? candidate : undefined);
      const served = folderServedBy(path, packages, tests);
      for (const folder of [folderOf(path), served]) {
        const file = probeFileOrIndex(joinPath(folder, written.replace(/^<rootDir>|^\$\{\w+\}/, '')), {
          find,
          style: 'ts',
        });
        if (file) serve(file, served);
      }
    }
  }
  for (const path of entries.keys())
    if (!setUp.has(path) && USUAL_SET_UP.test(path)) serve(path, packages.ownerOf(path)?.folder ?? '');
  for (const path of entries.keys()) if (nameOf(path) === 'conftest.py') serve(path, folderOf(path));
  return setUp;
}

/** `isAffected` tells whether a file was edited in earnest, or is reached at run time by what was. */
export async function findSettings(
  change: Change,
  tests: ReadonlySet<string>,
  isAffected: (path: string) => boolean,
): Promise<Setting[]> {
  const { head } = change;
  const [files, sources, { tsconfigs }, setUp, packages] = await Promise.all([
    change.files(),
    loadSources(head),
    loadResolver(head),
    testSetUp(head, tests),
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
    if (covered > 0) settings.push({ path, reason, scope: displayFolder(folder), files: covered, covers });
  };

  for (const [path, folder] of setUp) if (isAffected(path)) add(path, 'test set-up', folder);
  for (const { path } of files) {
    const [name, folder] = [nameOf(path), folderOf(path)];
    if (sources.skipReason(path) === 'excluded' || sources.skipReason(path) === 'vendored' || !isAffected(path))
      continue;
    if (TEST_CONFIG.test(name))
      add(path, 'test or bundler config', name.startsWith('vite.') ? folder : folderServedBy(path, packages, tests));
    else if (COMPILER_CONFIG.test(name)) add(path, 'compiler config', folder);
    else if (OTHER_MANIFEST.test(name)) add(path, 'manifest', folder);
    else if (isLockfile(path) || name === 'pnpm-workspace.yaml') add(path, 'installed dependencies', folder);
    else if (tsconfigs.inputs.includes(path)) {
      const governed = [...sources.files.keys()].filter((file) => tsconfigs.governing(file)?.chain.includes(path));
      const members = new Set(governed);
      add(path, 'compiler config', governed.reduce(commonFolder, folderOf(governed[0] ?? '')), (file) =>
        members.has(file),
      );
    } else if (name === 'package.json') {
      const [before, after] = [(await change.base().then(loadPackages)).at(folder), packages.at(folder)].map((item) =>
        JSON.stringify(Object.entries(recordOf(item?.manifest)).filter(([field]) => MANIFEST_FIELDS.test(field))),
      );
      if (before !== after) add(path, 'dependencies or entry points', folder);
    }
  }
  return settings;
}
