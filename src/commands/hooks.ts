import { readOwnText } from '../index/disk.ts';
import { indexPaths } from '../index/freshness.ts';
import { type HookChoices, type HookState, hookStates, planInstall, planUninstall } from '../setup/hooks.ts';
import { hasMergeDriver } from '../setup/local-settings.ts';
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
  hooks: HookState[];
  mergeDriver: boolean;
}

export async function hooks(verb: HooksResult['verb'], options: SetupOptions = {}): Promise<HooksResult> {
  return answer(options, async (project) => {
    const site = await surveySite(project, options.cwd);
    let plan: Plan = { steps: [], notes: [] };
    if (verb !== 'status') plan = await (verb === 'install' ? planInstall(site, options) : planUninstall(site));
    if (!options.dryRun) await applySteps(plan.steps, site.git);
    if (verb === 'install' && readOwnText(site.root, indexPaths(project).json) === null) {
      plan.notes.push('The hooks do nothing until there is an index. Write one with `npx toolkit index`.');
    }
    return {
      verb,
      dryRun: options.dryRun ?? false,
      actions: describeSteps(site.root, plan.steps),
      notes: plan.notes,
      manager: site.manager,
      hooks: hookStates(site),
      mergeDriver: await hasMergeDriver(site),
      warnings: [],
    };
  });
}
