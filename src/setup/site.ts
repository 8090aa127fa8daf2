import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { recordOf, textOf } from '../base/collections.ts';
import { repositoryPath } from '../base/disk-paths.ts';
import { PACKAGE_NAME } from '../base/own-files.ts';
import { childOf, foldersUpFrom } from '../base/paths.ts';
import { loadPackages } from '../code/packages.ts';
import { actionsOf, workTreeOf } from '../git/open.ts';
import type { GitActions } from '../git/repository.ts';
import type { Package } from '../plugins/ecosystems/npm/packages.ts';
import { declaredDependency } from '../plugins/ecosystems/npm/packages.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';

export type Manager = 'git' | 'husky' | 'lefthook' | 'pre-commit';

/** The repository as the set-up sees it. Folders on disk are absolute. */
export interface Site {
  root: string;
  commonDir: string;
  git: GitActions;
  /** The package from which the command was run, as a path of the repository. */
  packageFolder: string;
  /** The version or place from which that package takes the toolkit, if it depends on it. */
  specifier: string | undefined;
  manager: Manager;
  /** The config of lefthook or pre-commit, where one of them is the manager. */
  managerConfig: string | undefined;
  /** Where our hooks belong. */
  hooksFolder: string;
  /**
   * Where the hooks that git really runs are written. It differs until husky has been set up in
   * this clone.
   */
  activeFolder: string;
  /**
   * Whether git runs the stubs of husky 9, which need not be in every worktree. Before 9 it ran the
   * hooks themselves.
   */
  runsStubs: boolean;
  /** What sets husky up. */
  huskyCommand: string;
  /**
   * Whether our hooks' folder is part of the work tree, as husky's is, so that teammates get it
   * from git.
   */
  areHooksTracked: boolean;
  /** Whether other repositories may run the hooks in that folder too. */
  isShared: boolean;
  /** simple-git-hooks empties that folder of all other hooks at every install. */
  isOverwritten: boolean;
}

/** In the order in which lefthook looks. */
const LEFTHOOK_CONFIGS = ['yml', 'yaml', 'json', 'jsonc', 'toml'].flatMap((extension) =>
  ['lefthook', '.lefthook', '.config/lefthook'].map((name) => `${name}.${extension}`),
);
export const PRE_COMMIT_CONFIG = '.pre-commit-config.yaml';

function preparesHusky(item: Package | undefined): boolean {
  return /\bhusky\b/.test(textOf(recordOf(item?.manifest.scripts).prepare) ?? '');
}

export async function surveySite(project: Project, cwd = '.'): Promise<Site> {
  const { repository, snapshot } = project;
  const root = workTreeOf(repository);
  const git = actionsOf(repository);
  const [packages, gitsFolder, setting] = await Promise.all([
    loadPackages(project),
    git.hooksFolder(),
    git.readConfig('core.hooksPath'),
  ]);
  const around = packages.around(repositoryPath(root, realpathSync.native(cwd)) ?? '');
  const declares = (item: Package): boolean => declaredDependency(item, PACKAGE_NAME) !== undefined;
  // Hooks run at the root, also where the one package that depends on the toolkit lies below it.
  const declarer =
    around.find(declares) ??
    packages.all.find((item) => declares(item) && !isTestCode(`${item.folder}/`));
  const packageFolder = (declarer ?? around[0])?.folder ?? '';

  // husky 9 points git at its own stubs in `_`, which it rewrites at every install.
  const isStubFolder =
    basename(gitsFolder) === '_' &&
    (basename(dirname(gitsFolder)) === '.husky' || existsSync(join(gitsFolder, 'h')));
  const activeFolder = isStubFolder ? dirname(gitsFolder) : gitsFolder;
  const isOwnSetting = setting?.scope === 'local' || setting?.scope === 'worktree';
  const expectedHusky = [...foldersUpFrom(packageFolder)].find((folder) => {
    return (
      preparesHusky(packages.at(folder)) ||
      statSync(join(root, folder, '.husky'), { throwIfNoEntry: false })?.isDirectory()
    );
  });

  let manager: Manager = 'git';
  let hooksFolder = activeFolder;
  let managerConfig: string | undefined;
  if (isStubFolder || basename(activeFolder) === '.husky') manager = 'husky';
  else if (expectedHusky !== undefined && !isOwnSetting) {
    manager = 'husky';
    hooksFolder = join(root, childOf(expectedHusky, '.husky'));
  } else {
    managerConfig = [...LEFTHOOK_CONFIGS, PRE_COMMIT_CONFIG].find((path) =>
      snapshot.entries.has(path),
    );
    if (managerConfig) manager = managerConfig === PRE_COMMIT_CONFIG ? 'pre-commit' : 'lefthook';
  }

  const real = existsSync(hooksFolder) ? realpathSync.native(hooksFolder) : hooksFolder;
  const isShared = ![root, repository.commonDir].some((folder) => real.startsWith(folder + sep));
  return {
    root,
    commonDir: repository.commonDir,
    git,
    packageFolder,
    specifier: declarer && declaredDependency(declarer, PACKAGE_NAME),
    manager,
    managerConfig,
    hooksFolder,
    activeFolder,
    runsStubs: isStubFolder,
    huskyCommand: around.some(preparesHusky) ? 'npm run prepare' : 'npx --no husky',
    areHooksTracked: !isShared && !real.startsWith(repository.commonDir + sep),
    isShared,
    isOverwritten:
      manager === 'git' &&
      around.some(({ manifest }) => manifest['simple-git-hooks'] !== undefined),
  };
}
