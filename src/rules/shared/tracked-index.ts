import { INDEX_JSON } from '../../base/own-files.ts';
import { assessFreshness } from '../../index/freshness.ts';
import type { Project } from '../../project/project.ts';
import { perProject } from '../../project/project.ts';
import { rememberOfHistory } from '../../project/remember.ts';

/** Null where the snapshot has no index of ours. */
export const freshnessOf = perProject((project) => assessFreshness(project));

export function everHadIndex(project: Project): Promise<boolean> {
  const { repository, snapshot } = project;
  const everHad = async (): Promise<boolean> =>
    snapshot.commit !== null && repository.everHad(snapshot.commit.id, INDEX_JSON);
  return rememberOfHistory(project, 'had-index', '', everHad);
}
