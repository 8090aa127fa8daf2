import { join } from 'node:path';
import { ToolkitError } from '../base/errors.ts';
import type { BlindSpot } from '../base/findings.ts';
import {
  CONFIG_FILE,
  INDEX_JSON,
  INDEX_MARKDOWN,
  LAUNCHER,
  OWN_FOLDER,
} from '../base/own-files.ts';
import { childOf, isInside, nameOf } from '../base/paths.ts';
import { repositoryBlindSpots } from '../code/blind-spots/overall.ts';
import { findDefaultBranch } from '../git/default-branch.ts';
import { workTreeOf } from '../git/open.ts';
import { takeSnapshot } from '../git/snapshot.ts';
import { indexPaths } from '../index/freshness.ts';
import { invocationOf } from '../index/invocation.ts';
import { rebuildIndex } from '../index/rebuild.ts';
import { parseConfig } from '../project/config/parse.ts';
import { readOwnText, safeLocation } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
import { RULE_IDS } from '../rules/all.ts';
import { AGENT_FILES, planAgents } from '../setup/agents.ts';
import { firstConfig } from '../setup/config.ts';
import { editUserFile, readUserFile } from '../setup/files/user-file.ts';
import { planFormatters } from '../setup/formatters.ts';
import { planInstall } from '../setup/hooks/install.ts';
import { manifestPath, withInstallScript } from '../setup/hooks/install-script.ts';
import {
  type Action,
  applySteps,
  describeSteps,
  exists,
  joinPlans,
  type Plan,
  write,
} from '../setup/plan.ts';
import { type Site, surveySite } from '../setup/site.ts';
import { planSource } from '../setup/source.ts';
import { planWorkflow, WORKFLOW } from '../setup/workflow.ts';
import { answer } from './answer.ts';
import type { SetupOptions, SetupResult } from './install-hooks.ts';
import { updateIndex } from './write-index.ts';

export interface InitOptions extends SetupOptions {
  /** Also point coding agents to the index. */
  agents?: boolean | undefined;
  /** Keep a copy of the toolkit in the repository, although it was installed from a host. */
  vendor?: boolean | undefined;
}

export interface InitResult extends SetupResult {
  /** What the toolkit cannot see in this repository. */
  blindSpots: BlindSpot[];
}

/**
 * Writes all that a team needs to commit. A config or a workflow that is already there is left as
 * it is.
 */
export async function init(options: InitOptions = {}): Promise<InitResult> {
  return answer(options, async (found) => {
    const site = await surveySite(found, options.cwd);
    const { text, ...config } = await planConfig(found, site);
    // The index is built under the config that will be committed with it.
    const project = text === undefined ? found : { ...found, config: parseConfig(text, RULE_IDS) };
    const toolkit = await invocationOf(project, true);
    const workflow = await planWorkflow(project, site, await defaultBranchName(project));
    const plan = joinPlans(
      config,
      await planInstall(site, options).catch(withoutHooks),
      workflow,
      ...(options.agents ? [planAgents(site, indexPaths(project).markdown, toolkit)] : []),
      await planFormatters(project, site.root, generatedPaths(site, workflow, options)),
      planPackage(project, site, options, toolkit),
    );
    const actions = [
      ...(await indexActions(project, site)),
      ...describeSteps(site.root, plan.steps),
    ];
    const blindSpots = await repositoryBlindSpots(project);
    if (options.dryRun)
      return { dryRun: true, actions, notes: plan.notes, blindSpots, warnings: [] };

    const { warnings } = await updateIndex(project, false);
    const failures = await applySteps(plan.steps, site.git);
    return {
      dryRun: false,
      actions,
      notes: [...plan.notes, ...failures, ...(await ignoredFilesNote(project))],
      blindSpots,
      warnings,
    };
  });
}

/**
 * A pattern such as `.*` would keep them out of the commit, and nobody would notice before CI
 * fails.
 */
async function ignoredFilesNote({ repository, config }: Project): Promise<string[]> {
  const { entries } = await takeSnapshot(repository, {});
  const needed = [
    LAUNCHER,
    CONFIG_FILE,
    WORKFLOW,
    ...(config.index.track ? [INDEX_JSON, INDEX_MARKDOWN] : []),
  ];
  const ignored = needed.filter(
    (path) => exists(join(workTreeOf(repository), path)) && !entries.has(path),
  );
  if (ignored.length === 0) return [];
  const paths = [
    ...new Set(ignored.map((path) => (isInside(OWN_FOLDER, path) ? `${OWN_FOLDER}/` : path))),
  ];
  return [
    `Git ignores ${paths.join(', ')}, which CI needs. Make an exception in .gitignore before you commit.`,
  ];
}

/** What is written here from nothing, and so cannot follow the team's style. */
function generatedPaths({ root }: Site, workflow: Plan, { agents }: InitOptions): string[] {
  const writesWorkflow = describeSteps(root, workflow.steps).some(
    ({ target }) => target === WORKFLOW,
  );
  const agentFiles = agents ? AGENT_FILES.filter((path) => !exists(join(root, path))) : [];
  return [
    INDEX_JSON,
    INDEX_MARKDOWN,
    OWN_FOLDER,
    ...(writesWorkflow ? [WORKFLOW] : []),
    ...agentFiles,
  ];
}

/** How other clones get the toolkit, and with it the hooks. */
function planPackage(
  { snapshot }: Project,
  site: Site,
  { vendor = false, prePush = false }: InitOptions,
  toolkit: string,
): Plan {
  const dockerfiles = [...snapshot.entries.keys()].filter((path) =>
    /(docker|container)file/i.test(nameOf(path)),
  );
  const { steps, notes, editManifest, afterwards } = planSource(site, vendor, dockerfiles);
  let bringsHooks = site.manager !== 'git' || site.areHooksTracked;
  if (site.specifier !== undefined) {
    const manifest = editManifest(readUserFile(site.root, manifestPath(site)).text);
    const withHooks = bringsHooks ? undefined : withInstallScript(site, manifest, prePush);
    bringsHooks ||= withHooks !== undefined;
    steps.push(
      ...editUserFile(site.root, manifestPath(site), () => withHooks ?? manifest),
      ...afterwards,
    );
  }
  const needsOwnInstall = site.specifier === undefined || !bringsHooks;
  if (needsOwnInstall && steps.length > 0)
    notes.push(
      `Each teammate gets the toolkit and its hooks by running \`${toolkit} hooks install${prePush ? ' --pre-push' : ''}\` once.`,
    );
  return { steps, notes };
}

/** Hooks that cannot be installed are no reason to go without the rest. */
function withoutHooks(error: unknown): Plan {
  if (error instanceof ToolkitError)
    return { steps: [], notes: [`${error.message}\n${error.hint}`] };
  throw error;
}

async function planConfig(
  project: Project,
  { root, packageFolder, specifier }: Site,
): Promise<Plan & { text?: string }> {
  const file = safeLocation(root, CONFIG_FILE);
  if (exists(file)) return { steps: [], notes: [] };
  const schema = `../${childOf(packageFolder, 'node_modules/freshness-toolkit/schemas/config.schema.json')}`;
  const { text, notes } = await firstConfig(project);
  const header = specifier ? `# yaml-language-server: $schema=${schema}\n` : '';
  return { steps: write(file, Buffer.from(header + text)), notes, text };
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
  const json = readOwnText(root, paths.json);
  const markdown = readOwnText(root, paths.markdown);
  const rebuilt = await rebuildIndex(project, json);
  const action = (target: string, before: string | null, after: string): Action[] =>
    before === after ? [] : [{ action: before === null ? 'create' : 'update', target }];
  return [
    ...action(paths.json, json, rebuilt.json),
    ...action(paths.markdown, markdown, rebuilt.markdown(markdown)),
  ];
}
