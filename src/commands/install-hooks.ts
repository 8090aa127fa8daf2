import type { Warning } from '../base/findings.ts';
import { indexPaths } from '../index/freshness.ts';
import { invocationOf } from '../index/invocation.ts';
import { readOwnText } from '../project/disk.ts';
import {
  areHooksMissing,
  type HookChoices,
  type HookState,
  hookStates,
  planInstall,
  planUninstall,
} from '../setup/hooks/install.ts';
import { hasMergeDriver } from '../setup/hooks/local-settings.ts';
import { type Action, applySteps, describeSteps, type Plan } from '../setup/plan.ts';
import { type Manager, surveySite } from '../setup/site.ts';
import { type Answer, answer, type Options } from './answer.ts';

export interface SetupOptions extends Pick<Options, 'cwd' | 'onProgress'>, HookChoices {
  /** Change nothing, and say what would be done. */
  dryRun?: boolean | undefined;
}

export interface SetupResult extends Answer {
  dryRun: boolean;
  actions: Action[];
  /** What is left for the user to do. */
  notes: string[];
}

export interface HooksResult extends SetupResult {
  verb: 'install' | 'uninstall' | 'status';
  manager: Manager;
  /** How this team starts the command. */
  invocation: string;
  hooks: HookState[];
  mergeDriver: boolean;
  /** Whether only this clone was to be set up. */
  local: boolean;
}

export async function hooks(
  verb: HooksResult['verb'],
  options: SetupOptions = {},
): Promise<HooksResult> {
  return answer(options, async (project) => {
    const site = await surveySite(project, options.cwd);
    const hasIndex =
      !project.config.index.track || readOwnText(site.root, indexPaths(project).json) !== null;
    let plan: Plan = { steps: [], notes: [] };
    if (verb === 'uninstall') plan = await planUninstall(site);
    // A package's install script may run in a copy that lies inside someone else's repository.
    if (verb === 'install' && (hasIndex || !options.local)) plan = await planInstall(site, options);
    const toolkit = await invocationOf(project);
    if (!options.dryRun) await applySteps(plan.steps, site.git);
    if (
      verb === 'install' &&
      !options.local &&
      readOwnText(site.root, indexPaths(project).json) === null
    ) {
      plan.notes.push(
        `The hooks do nothing until there is an index. Write one with \`${toolkit} index\`.`,
      );
    }
    return {
      verb,
      local: options.local ?? false,
      dryRun: options.dryRun ?? false,
      actions: describeSteps(site.root, plan.steps),
      notes: plan.notes,
      manager: site.manager,
      invocation: toolkit,
      hooks: hookStates(site),
      mergeDriver: await hasMergeDriver(site),
      warnings: [],
    };
  });
}

/**
 * The likeliest reason for a stale index, for a person at a terminal. It is about the clone and not
 * the snapshot, so it is no part of an answer.
 */
export async function missingHooksWarnings(options: Options): Promise<Warning[]> {
  if (process.env.CI) return [];
  const { warnings } = await answer(options, async (project) => {
    const { root, actions } = project.repository;
    if (root === null || actions === null || !(await areHooksMissing(project)))
      return { warnings: [] };
    const install = `${await invocationOf(project)} hooks install`;
    return {
      warnings: [
        {
          message: `This clone has no hooks to keep the index fresh. Get them with \`${install}\`.`,
        },
      ],
    };
  });
  return warnings;
}
