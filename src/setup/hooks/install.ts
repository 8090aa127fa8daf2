import { join } from 'node:path';
import { leadsOutside, repositoryPath } from '../../base/disk-paths.ts';
import { ToolkitError } from '../../base/errors.ts';
import { workTreeOf } from '../../git/open.ts';
import type { Project } from '../../project/project.ts';
import { editUserFile } from '../files/user-file.ts';
import { displayPath, exists, joinPlans, type Plan, readBytes, type Step, write } from '../plan.ts';
import { type Site, surveySite } from '../site.ts';
import {
  ALL_HOOKS,
  ALWAYS_INSTALLED,
  installHook,
  isExecutable,
  isInstalledIn,
  SCRIPT_NAME,
  uninstallHook,
} from './hook-file.ts';
import { manifestPath, withoutInstallScript } from './install-script.ts';
import { planLocalSettings } from './local-settings.ts';
import { planManagerEntry, planManagerRemoval, teamChecksPushes } from './other-managers.ts';
import { assembleScript, placeOf, placesIn } from './scripts.ts';

export interface HookChoices {
  prePush?: boolean | undefined;
  /** Allows a hooks folder that other repositories use too. */
  shared?: boolean | undefined;
  /** Sets up this clone alone, and changes no file that git tracks. */
  local?: boolean | undefined;
}

export interface HookState {
  name: string;
  /**
   * `bypassed`: installed, but git runs hooks from elsewhere. `outdated`: installed by another
   * version.
   */
  state: 'active' | 'outdated' | 'bypassed' | 'absent';
  path?: string;
}

/** Where pre-commit and lefthook move a hook that they find in their way. */
const SET_ASIDE_SUFFIXES = ['.legacy', '.old'];

export async function planInstall(
  site: Site,
  { prePush, shared, local }: HookChoices,
): Promise<Plan> {
  const { root, hooksFolder, manager } = site;
  if (local && site.areHooksTracked)
    return { steps: await planLocalSettings(site, true), notes: [] };
  const isTeamsChoice = prePush || teamChecksPushes(site);
  const names =
    isTeamsChoice || isInstalledIn(hooksFolder, 'pre-push') ? ALL_HOOKS : ALWAYS_INSTALLED;
  const planted = [hooksFolder, ...names.map((name) => join(hooksFolder, name))].find((file) =>
    isPlantedLink(site, file),
  );
  if (planted) {
    throw new ToolkitError(
      `${displayPath(root, planted)} is a link that leads out of the repository.`,
      'No hook was installed. Move the link away.',
    );
  }
  if (site.isShared && !shared) {
    throw new ToolkitError(
      `Git runs this repository's hooks from ${hooksFolder}, which other repositories may share.`,
      'Give it its own with `git config core.hooksPath .git/hooks`, or allow that folder with `toolkit hooks install --shared`.',
    );
  }
  const script = join(hooksFolder, SCRIPT_NAME);
  const steps = [
    ...write(
      script,
      assembleScript('git-hook', [...placesIn(script), placeOf(root, site.packageFolder)]),
    ),
    ...names.flatMap((name) => installHook(hooksFolder, name, manager === 'husky')),
    ...uninstallSetAside(hooksFolder),
    ...(await planLocalSettings(site, true)),
  ];
  const notes = huskyAdvice(site, names);
  if (site.isOverwritten && !local)
    notes.push(
      'simple-git-hooks replaces these hooks whenever it runs. `toolkit hooks install --local` has to follow it in package.json, where `init` puts it.',
    );
  return local
    ? { steps, notes }
    : joinPlans({ steps, notes }, planManagerEntry(site, isTeamsChoice));
}

/**
 * What keeps git from running hooks that are in husky's folder. Mending it would also switch on the
 * team's own.
 */
function huskyAdvice(
  { root, manager, hooksFolder, activeFolder, runsStubs, huskyCommand }: Site,
  names: readonly string[],
): string[] {
  if (manager !== 'husky') return [];
  if (hooksFolder !== activeFolder || (runsStubs && !exists(join(hooksFolder, '_'))))
    return [
      `husky is not set up in this checkout, so git does not run the hooks yet. Run \`${huskyCommand}\`.`,
    ];
  const files = names.map((name) => join(hooksFolder, name));
  const inert = runsStubs ? [] : files.filter((file) => exists(file) && !isExecutable(file));
  const list = inert.map((file) => displayPath(root, file)).join(' ');
  return inert.length === 0
    ? []
    : [
        `Git skips a hook that is not executable, with your own lines in it too. Run \`chmod +x ${list}\`, and commit that.`,
      ];
}

function uninstallSetAside(folder: string): Step[] {
  return ALL_HOOKS.flatMap((name) =>
    SET_ASIDE_SUFFIXES.flatMap((suffix) => uninstallHook(folder, name + suffix)),
  );
}

/**
 * Where two packages of one repository installed the hooks, they stay until the last has
 * uninstalled them.
 */
export async function planUninstall(site: Site): Promise<Plan> {
  const own = placeOf(site.root, site.packageFolder);
  const steps: Step[] = [];
  const notes: string[] = [];
  for (const folder of possibleFolders(site)) {
    const script = join(folder, SCRIPT_NAME);
    const places = placesIn(script);
    if (places.includes(own) && places.length > 1) {
      steps.push(
        ...write(
          script,
          assembleScript(
            'git-hook',
            places.filter((place) => place !== own),
          ),
        ),
      );
      notes.push('The hooks stay, because another package of this repository installed them too.');
      continue;
    }
    steps.push(
      ...ALL_HOOKS.flatMap((name) => uninstallHook(folder, name)),
      ...uninstallSetAside(folder),
    );
    if (places.length > 0) steps.push({ action: 'remove', file: script });
  }
  if (notes.length > 0) return { steps, notes };
  steps.push(...(await planLocalSettings(site, false)));
  if (site.specifier !== undefined)
    steps.push(
      ...editUserFile(site.root, manifestPath(site), (text) => withoutInstallScript(site, text)),
    );
  return joinPlans({ steps, notes }, planManagerRemoval(site));
}

/** Whether a commit in this clone leaves the index as it is. */
export async function areHooksMissing(project: Project): Promise<boolean> {
  const site = await surveySite(project, workTreeOf(project.repository));
  const preCommit = hookStates(site).find(({ name }) => name === 'pre-commit');
  return preCommit?.state === 'absent' || preCommit?.state === 'bypassed';
}

export function hookStates(site: Site): HookState[] {
  return ALL_HOOKS.map((name) => {
    const folder = possibleFolders(site).find((candidate) => isInstalledIn(candidate, name));
    if (!folder) return { name, state: 'absent' };
    const file = join(folder, name);
    const script = join(folder, SCRIPT_NAME);
    const isCurrent =
      readBytes(script) === assembleScript('git-hook', placesIn(script)).toString('latin1');
    const isRun =
      folder === site.activeFolder &&
      (isExecutable(file) || exists(join(folder, '_', name))) &&
      (!site.runsStubs || exists(join(folder, '_')));
    const path = displayPath(site.root, file);
    if (!isRun) return { name, state: 'bypassed', path };
    return { name, state: isCurrent ? 'active' : 'outdated', path };
  });
}

function possibleFolders({ root, commonDir, activeFolder, hooksFolder }: Site): string[] {
  // A repository can bring a link under husky's name. Where git's own folder leads is the user's
  // choice.
  const folders = [activeFolder, hooksFolder, join(root, '.husky')].filter(
    (folder) => !isPlantedLink({ root, commonDir }, folder),
  );
  return [...new Set([...folders, join(commonDir, 'hooks')])];
}

function isPlantedLink(
  { root, commonDir }: Pick<Site, 'root' | 'commonDir'>,
  file: string,
): boolean {
  return repositoryPath(commonDir, file) === undefined && leadsOutside(root, file);
}
