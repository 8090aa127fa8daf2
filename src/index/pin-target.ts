import { ToolkitError } from '../base/errors.ts';
import { INDEX_MARKDOWN, isOwnFile } from '../base/own-files.ts';
import { decodeText } from '../base/text.ts';
import { type DefaultBranch, findDefaultBranch } from '../git/default-branch.ts';
import type { Commit } from '../git/repository.ts';
import { sharedCommit } from '../git/shared-commit.ts';
import { readFile } from '../git/snapshot.ts';
import { loadMainline } from '../history/mainline.ts';
import { type Project, projectAt } from '../project/project.ts';
import { pinShownIn } from './markdown.ts';
import { daysBetween, isInHistory, seeCourse } from './pin-age.ts';
import { longestCountedPause } from './pin-course.ts';
import type { Pin } from './schema.ts';

/**
 * When the pin may move: `always`, `if due` (too old or lost), `if old`, which need not ask git, or
 * `never`.
 */
export type Repin = 'always' | 'if due' | 'if old' | 'never';

/** The snapshot to pin, or null to keep the pin. */
export async function pinTarget(
  project: Project,
  pin: Pin | null,
  repin: Repin,
): Promise<Project | null> {
  const head = project.snapshot.commit;
  if (!head) return null;
  if (!pin || repin === 'always')
    return projectAt(project, await newestWorthPinning(project, head, pin));
  return repin === 'never' ? null : renewal(project, head, pin, repin);
}

/** An index that is not tracked is never merged, so it follows HEAD on any branch. */
function followsHead({ config, snapshot }: Project, branch: DefaultBranch | null): boolean {
  return !config.index.track || (branch?.checkedOut === true && snapshot.kind !== 'commit');
}

async function newestWorthPinning(
  project: Project,
  head: Commit,
  pin: Pin | null,
): Promise<Commit> {
  const { repository, snapshot, config } = project;
  const branch = await findDefaultBranch(repository, config.defaultBranch);
  const shared =
    branch &&
    !followsHead(project, branch) &&
    (await sharedCommit(repository, snapshot, branch.tip));
  const newest = shared || head;
  if (!pin || !(await isInHistory(project, pin))) return newest;

  // The commit that stores a pin is no reason for the next one.
  const steps = await loadMainline(project, newest.id, pin.commit);
  const onlyStoresIndex =
    steps.length > 0 && steps.every(({ paths }) => paths?.length && paths.every(isOwnFile));
  return (onlyStoresIndex && (await repository.findCommit(pin.commit))) || newest;
}

async function renewal(
  project: Project,
  head: Commit,
  pin: Pin,
  repin: Repin,
): Promise<Project | null> {
  const { repository, config } = project;
  const { warnAfterDays, failAfterDays, failAfterCommits } = config.index;
  // The commit that is being made may add a whole pause, and must not be the one that makes the pin
  // stale.
  const safeDays = failAfterDays - longestCountedPause(config.index);
  const isYoung =
    daysBetween(pin, head) <= Math.min(warnAfterDays, safeDays) && failAfterCommits === undefined;
  if (isYoung && repin === 'if old') return null;

  if (!(await isInHistory(project, pin))) {
    const branch = await findDefaultBranch(repository, config.defaultBranch);
    return !repository.shallow && followsHead(project, branch) ? projectAt(project, head) : null;
  }
  if (isYoung) return null;

  const { activeDays, successor, branch, isComplete } = await seeCourse(project, pin, head, true);
  if (followsHead(project, branch)) {
    const isTooOld = (successor?.activeDays ?? activeDays) > safeDays;
    const isLocalAndDue = !config.index.track && activeDays > warnAfterDays;
    const isTooFar =
      failAfterCommits !== undefined &&
      (await commitsBehind(successor?.commit)) >= failAfterCommits;
    if (isTooOld || isLocalAndDue || isTooFar) return projectAt(project, head);
  } else if (!branch || !(await mayRenewOnBranch(project, branch, pin))) return null;
  return successor && isComplete ? underOwnConfig(project, successor.commit) : null;

  function commitsBehind(pinned = pin.commit): Promise<number> {
    return repository.countCommits(pinned, head.id);
  }
}

/**
 * Not with less history than others have, since the bytes would differ, and not where the work is
 * already done.
 */
async function mayRenewOnBranch(
  project: Project,
  branch: DefaultBranch,
  pin: Pin,
): Promise<boolean> {
  const { repository } = project;
  if (repository.shallow || (await repository.isPartial())) return false;
  return (await showsPin(project, await repository.findCommit(branch.tip), pin)) === true;
}

/** Whether this is a side branch that brings the default branch a new pin. */
export async function bringsNewPin(project: Project, pin: Pin): Promise<boolean> {
  const { repository, snapshot, config } = project;
  const branch = await findDefaultBranch(repository, config.defaultBranch);
  if (!branch || followsHead(project, branch)) return false;
  return (
    (await showsPin(project, await sharedCommit(repository, snapshot, branch.tip), pin)) === false
  );
}

/**
 * Undefined where the commit has no index. The Markdown is read, since it is far smaller than the
 * JSON.
 */
async function showsPin(
  project: Project,
  commit: Commit | null,
  pin: Pin,
): Promise<boolean | undefined> {
  const markdown = await readFile((await projectAt(project, commit)).snapshot, INDEX_MARKDOWN);
  const shown = markdown && pinShownIn(decodeText(markdown));
  return shown ? pin.commit.startsWith(shown.commit) : undefined;
}

/**
 * A branch may be changing the config, and must still write the pin that every other branch writes.
 */
async function underOwnConfig(project: Project, commit: string): Promise<Project> {
  const target = await projectAt(project, await project.repository.findCommit(commit));
  try {
    return { ...target, config: await project.configOf(target.snapshot) };
  } catch (error) {
    if (error instanceof ToolkitError) return target;
    throw error;
  }
}
