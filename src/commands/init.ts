import { ToolkitError } from '../base/errors.ts';
import { CONFIG_FILE } from '../base/own-files.ts';
import { childOf } from '../base/paths.ts';
import { findDefaultBranch } from '../git/default-branch.ts';
import { readOwnText, safeLocation } from '../index/disk.ts';
import { indexPaths } from '../index/freshness.ts';
import { rebuildIndex } from '../index/rebuild.ts';
import type { Project } from '../project/project.ts';
import { planInstall } from '../setup/hooks.ts';
import { type Action, applySteps, describeSteps, exists, joinPlans, type Plan, write } from '../setup/plan.ts';
import { type Site, surveySite } from '../setup/site.ts';
import { template } from '../setup/templates.ts';
import { planWorkflow } from '../setup/workflow.ts';
import { answer } from './answer.ts';
import type { SetupOptions, SetupResult } from './hooks.ts';
import { updateIndex } from './write-index.ts';

export interface InitOptions extends SetupOptions {
  /** Also point coding agents to the index. */
  agents?: boolean | undefined;
}

/** Writes a config, the index, the hooks and a workflow. What is already there is left as it is. */
export async function init(options: InitOptions = {}): Promise<SetupResult> {
  return answer(options, async (project) => {
    const site = await surveySite(project, options.cwd);
    const plan = joinPlans(
      planConfig(site),
      await planInstall(site, options).catch(withoutHooks),
      await planWorkflow(project, site, await defaultBranchName(project)),
      ...(options.agents ? [(await import('../setup/agents.ts')).planAgents(site, indexPaths(project).markdown)] : []),
    );
    if (!site.isDeclared) {
      plan.notes.push(
        "freshness-toolkit is not among this repository's dependencies. Add it, or the workflow and your teammates' hooks cannot find it.",
      );
    }
    const actions = [...(await indexActions(project, site)), ...describeSteps(site.root, plan.steps)];
    if (options.dryRun) return { dryRun: true, actions, notes: plan.notes, warnings: [] };

    const { warnings } = await updateIndex(project, false);
    await applySteps(plan.steps, site.git);
    return { dryRun: false, actions, notes: plan.notes, warnings };
  });
}

/** Hooks that cannot be installed are no reason to go without the rest. */
function withoutHooks(error: unknown): Plan {
  if (error instanceof ToolkitError) return { steps: [], notes: [`${error.message}\n${error.hint}`] };
  throw error;
}

function planConfig({ root, packageFolder }: Site): Plan {
  const file = safeLocation(root, CONFIG_FILE);
  const schema = `../${childOf(packageFolder, 'node_modules/freshness-toolkit/schemas/config.schema.json')}`;
  return { steps: exists(file) ? [] : write(file, Buffer.from(template('config.yml', { SCHEMA: schema }))), notes: [] };
}

async function defaultBranchName({ repository, config }: Project): Promise<string> {
  const branch = await findDefaultBranch(repository, config.defaultBranch);
  return (
    branch?.localName ??
    config.defaultBranch ??
    (await repository.listBranches()).current?.replace('refs/heads/', '') ??
    'main'
  );
}

async function indexActions(project: Project, { root }: Site): Promise<Action[]> {
  const paths = indexPaths(project);
  const [json, markdown] = [readOwnText(root, paths.json), readOwnText(root, paths.markdown)];
  const rebuilt = await rebuildIndex(project, json);
  const action = (target: string, before: string | null, after: string): Action[] =>
    before === after ? [] : [{ action: before === null ? 'create' : 'update', target }];
  return [...action(paths.json, json, rebuilt.json), ...action(paths.markdown, markdown, rebuilt.markdown(markdown))];
}
