import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { recordOf, textOf } from '../base/collections.ts';
import { repositoryPath } from '../base/disk-paths.ts';
import { childOf, foldersUpFrom } from '../base/paths.ts';
import { actionsOf, workTreeOf } from '../git/open.ts';
import type { GitActions } from '../git/repository.ts';
import { declaredDependency, loadPackages } from '../graph/packages.ts';
import type { Project } from '../project/project.ts';

export type Manager = 'git' | 'husky' | 'lefthook' | 'pre-commit';

/** The repository as the set-up sees it. Folders on disk are absolute. */
export interface Site {
  root: string;
  commonDir: string;
  git: GitActions;
  /** The package from which the command was run, as a path of the repository. */
  packageFolder: string;
  /** Whether that package, or one above it, depends on the toolkit. */
  isDeclared: boolean;
  manager: Manager;
  /** Where our hooks belong. */
  hooksFolder: string;
  /** Where the hooks that git really runs are written. It differs until husky has been set up in this clone. */
  activeFolder: string;
  /** Whether other repositories may run the hooks in that folder too. */
  isShared: boolean;
  /** simple-git-hooks empties that folder of all other hooks at every install. */
  isOverwritten: boolean;
}

const LEFTHOOK_CONFIG = /^(\.config\/|\.)?lefthook\.(ya?ml|toml|jsonc?)$/;

export async function surveySite(project: Project, cwd = '.'): Promise<Site> {
  const { repository, snapshot } = project;
  const [root, git] = [workTreeOf(repository), actionsOf(repository)];
  const [packages, gitsFolder, setting] = await Promise.all([
    loadPackages(project),
    git.hooksFolder(),
    git.readConfig('core.hooksPath'),
  ]);
  const around = packages.around(repositoryPath(root, realpathSync.native(cwd)) ?? '');
  const declarer = around.find((item) => declaredDependency(item, 'freshness-toolkit') !== undefined);
  const packageFolder = (declarer ?? around[0])?.folder ?? '';

  // husky 9 points git at its own stubs in `_`, which it rewrites at every install.
  const isStubFolder =
    basename(gitsFolder) === '_' && (basename(dirname(gitsFolder)) === '.husky' || existsSync(join(gitsFolder, 'h')));
  const activeFolder = isStubFolder ? dirname(gitsFolder) : gitsFolder;
  const isOwnSetting = setting?.scope === 'local' || setting?.scope === 'worktree';
  const expectedHusky = [...foldersUpFrom(packageFolder)].find((folder) => {
    const prepare = textOf(recordOf(packages.at(folder)?.manifest.scripts).prepare) ?? '';
    return (
      /\bhusky\b/.test(prepare) || statSync(join(root, folder, '.husky'), { throwIfNoEntry: false })?.isDirectory()
    );
  });

  let manager: Manager = 'git';
  let hooksFolder = activeFolder;
  if (isStubFolder || basename(activeFolder) === '.husky') manager = 'husky';
  else if (expectedHusky !== undefined && !isOwnSetting)
    [manager, hooksFolder] = ['husky', join(root, childOf(expectedHusky, '.husky'))];
  else if ([...snapshot.entries.keys()].some((path) => LEFTHOOK_CONFIG.test(path))) manager = 'lefthook';
  else if (snapshot.entries.has('.pre-commit-config.yaml')) manager = 'pre-commit';

  const real = existsSync(hooksFolder) ? realpathSync.native(hooksFolder) : hooksFolder;
  const isShared = ![root, repository.commonDir].some((folder) => real.startsWith(folder + sep));
  return {
    root,
    commonDir: repository.commonDir,
    git,
    packageFolder,
    isDeclared: declarer !== undefined,
    manager,
    hooksFolder,
    activeFolder,
    isShared,
    isOverwritten: manager === 'git' && around.some(({ manifest }) => manifest['simple-git-hooks'] !== undefined),
  };
}
