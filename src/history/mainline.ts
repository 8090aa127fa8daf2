import type { Commit } from '../git/repository.ts';
import type { Project } from '../project/project.ts';
import { ancestryOf } from './ancestry.ts';
import { describeCommits } from './history.ts';

/** A commit of the first-parent line. */
export interface MainlineStep {
  commit: Commit;
  /** How many commits it brought: one, and for a merge also those of its branch. */
  commits: number;
  /** The paths that they changed. Undefined where a shallow or partial clone cannot tell. */
  paths: string[] | undefined;
}

/**
 * The first-parent line from after `since` up to `head`, oldest first. Without `since`, all that
 * the clone has.
 */
export async function loadMainline(
  project: Project,
  head: string,
  since?: string,
): Promise<MainlineStep[]> {
  const listed = await project.repository.listCommits(head, Infinity, since);
  if (listed.length === 0) return [];
  const byId = new Map(listed.map((commit) => [commit.id, commit]));
  const mainline = new Set<Commit>();
  for (let commit = byId.get(head); commit; commit = byId.get(commit.parents[0] ?? ''))
    mainline.add(commit);
  // The oldest commit of a shallow clone shows no parent, and so seems to add every file.
  const ordinary = listed.filter(({ parents }) => parents.length === 1);
  const [details, inFull] = await Promise.all([
    describeCommits(project, ordinary),
    project.repository.findCommits([...mainline].map(({ id }) => id)),
  ]);
  const replayed = new Set(inFull.filter(({ isReplayed }) => isReplayed).map(({ id }) => id));

  const steps: MainlineStep[] = [];
  let brought: Commit[] = [];
  for (const commit of ancestryOf(listed).order) {
    brought.push(commit);
    if (!mainline.has(commit)) continue;
    const changes = brought
      .filter(({ parents }) => parents.length < 2)
      .map(({ id }) => details.get(id)?.changes);
    const isKnown = changes.every((list) => list !== undefined);
    const paths = isKnown ? changes.flat().map(({ path }) => path) : undefined;
    steps.push({
      commit: { ...commit, isReplayed: replayed.has(commit.id) },
      commits: brought.length,
      paths,
    });
    brought = [];
  }
  return steps;
}
