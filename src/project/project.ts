import { perObject } from '../base/collections.ts';
import type { ProgressListener } from '../base/progress.ts';
import type { Cache } from '../cache/cache.ts';
import type { Config } from '../config/config.ts';
import type { Repository } from '../git/repository.ts';
import { commitSnapshot, type Snapshot } from '../git/snapshot.ts';

/** One snapshot with its config: the input of every analysis. */
export interface Project {
  repository: Repository;
  cache: Cache;
  snapshot: Snapshot;
  config: Config;
  onProgress: ProgressListener;
}

const commitsOf = perProject(() => new Map<string | undefined, Promise<Project>>());

/** Another commit under the same config, so that a new rule does not make old code look new. */
export async function projectAt(project: Project, commit: Snapshot['commit']): Promise<Project> {
  const { snapshot, repository } = project;
  if (snapshot.kind === 'commit' && snapshot.commit?.id === commit?.id) return project;
  const known = commitsOf(project);
  const opened =
    known.get(commit?.id) ?? commitSnapshot(repository, commit).then((taken) => ({ ...project, snapshot: taken }));
  known.set(commit?.id, opened);
  return opened;
}

/** Computes a stage once for each project, however many later stages ask for it. */
export function perProject<Value>(compute: (project: Project) => Value): (project: Project) => Value {
  return perObject(compute);
}
