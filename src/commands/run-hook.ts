import { ToolkitError } from '../base/errors.ts';
import { warmUpParser } from '../code/parsers/read.ts';
import { findDefaultBranch } from '../git/default-branch.ts';
import { actionsOf, openRepository, workTreeOf } from '../git/open.ts';
import type { Repository } from '../git/repository.ts';
import { pushedCommits } from '../hooks/pushed-commits.ts';
import { hasRecordedPaths } from '../hooks/recorded-paths.ts';
import { refreshLater } from '../hooks/refresh-later.ts';
import type { Project } from '../project/project.ts';
import { answer, type Options } from './answer.ts';
import type { CheckResult } from './check.ts';

/** What a hook has to tell. Most have nothing. */
export interface HookOutcome {
  passed: boolean;
  failedChecks: CheckResult[];
  /** Why the commit is stopped, and what mends it. */
  refusal?: string;
}

type Place = Pick<Options, 'cwd'>;
type Hook = (place: Place, args: string[]) => Promise<HookOutcome | undefined>;

/**
 * Our own script calls this after the rest of the hook, and says so. Any other caller may be a hook
 * manager that has unstaged edits put aside.
 */
async function preCommit(place: Place): Promise<HookOutcome | undefined> {
  // Nearly every commit has a file to parse.
  warmUpParser();
  const { TOOLKIT_RUNS_LAST: runsLast, TOOLKIT_HOOK: ownScriptFollows } = process.env;
  const { stageIndex } = await import('../hooks/stage-index.ts');
  const { refusal } = await answer({ ...place, staged: true }, async (project) => {
    const mayChange = async (paths: string[]): Promise<boolean> =>
      Boolean(runsLast) ||
      !(await (await import('../hooks/hidden-edits.ts')).hasHiddenEdits(project, paths));
    const [isDone] = await Promise.all([
      stageIndex(project, mayChange),
      recordLocalSettings(project.repository),
    ]);
    return {
      refusal: isDone || ownScriptFollows ? undefined : await explainRefusal(project),
      warnings: [],
    };
  });
  return refusal === undefined ? undefined : { passed: false, failedChecks: [], refusal };
}

async function explainRefusal(project: Project): Promise<string> {
  const [{ areHooksMissing }, { invocationOf }] = await Promise.all([
    import('../setup/hooks/install.ts'),
    import('../index/invocation.ts'),
  ]);
  const mend = (await areHooksMissing(project))
    ? `Run \`${await invocationOf(project)} hooks install\` once, which makes the index after the manager, and commit again.`
    : 'Commit again: from now on the index is made after the manager.';
  return `Nothing was changed. The hook manager has put your unstaged edits to the index aside, and could not put them back over a new one. ${mend}`;
}

/**
 * A teammate gets the hooks from husky and never runs the installer, and an upgrade may move Node
 * or the command.
 */
async function recordLocalSettings(repository: Repository): Promise<void> {
  if (hasRecordedPaths(repository)) return;
  const [{ planLocalSettings }, { applySteps }] = await Promise.all([
    import('../setup/hooks/local-settings.ts'),
    import('../setup/plan.ts'),
  ]);
  const git = actionsOf(repository);
  await applySteps(await planLocalSettings({ git, commonDir: repository.commonDir }, true), git);
}

/** Reads HEAD alone, and touches no tracked file, so it is safe while git is still at work. */
async function refresh(place: Place): Promise<undefined> {
  const [{ writeLocalIndex }, { updateIndex }] = await Promise.all([
    import('../index/local.ts'),
    import('./write-index.ts'),
  ]);
  await answer({ ...place, ref: 'HEAD' }, async (project) => {
    await (project.config.index.track
      ? writeLocalIndex(project, workTreeOf(project.repository))
      : updateIndex(project, false));
    return { warnings: [] };
  });
}

/**
 * Checks each branch that is being pushed, and blames it only for what it adds to the default
 * branch.
 */
async function prePush(place: Place): Promise<HookOutcome> {
  const { check } = await import('./check.ts');
  const failedChecks: CheckResult[] = [];
  for (const ref of new Set(pushedCommits())) {
    const { base } = await answer({ ...place, ref }, async ({ repository, config }) => {
      const branch = await findDefaultBranch(repository, config.defaultBranch);
      return {
        base: branch && branch.name !== branch.localName ? branch.name : undefined,
        warnings: [],
      };
    });
    const result = await check({ ...place, ref, base });
    if (!result.passed) failedChecks.push(result);
  }
  return { passed: failedChecks.length === 0, failedChecks };
}

async function merge(place: Place, [base, ours, theirs, path]: string[]): Promise<HookOutcome> {
  if (!base || !ours || !theirs || !path)
    throw new ToolkitError(
      'The merge driver takes three files and a path.',
      'Git calls it; `toolkit hooks install` sets that up.',
    );
  const { mergeFiles } = await import('../hooks/merge-index.ts');
  const isClean = await mergeFiles(await openRepository(place.cwd), path, [base, ours, theirs]);
  return { passed: isClean, failedChecks: [] };
}

function afterMove(name: string): [string, Hook] {
  return [name, async ({ cwd }) => void refreshLater(await openRepository(cwd), name)];
}

const HOOKS = new Map<string, Hook>([
  ['pre-commit', preCommit],
  ...['post-commit', 'post-merge', 'post-checkout', 'post-rewrite'].map(afterMove),
  ['pre-push', prePush],
  ['refresh', refresh],
  ['merge', merge],
]);

export async function runHook(
  place: Place,
  name: string | undefined,
  args: string[],
): Promise<HookOutcome> {
  const hook = HOOKS.get(name ?? '');
  if (!hook)
    throw new ToolkitError(
      name ? `There is no hook "${name}".` : 'No hook is named.',
      `Choose from ${[...HOOKS.keys()].join(', ')}.`,
    );
  return (await hook(place, args)) ?? { passed: true, failedChecks: [] };
}
