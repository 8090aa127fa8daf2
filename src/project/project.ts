import { perObject } from '../base/collections.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import type { ProgressListener } from '../base/progress.ts';
import type { Repository } from '../git/repository.ts';
import { commitSnapshot, type Snapshot } from '../git/snapshot.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Cache } from './cache/cache.ts';
import type { Config } from './config/config.ts';

/** One snapshot with its config: the input of every analysis. */
export interface Project {
  repository: Repository;
  cache: Cache;
  snapshot: Snapshot;
  config: Config;
  /** The config that another snapshot holds. */
  configOf(snapshot: Snapshot): Promise<Config>;
  onProgress: ProgressListener;
  /**
   * Another snapshot with the same paths, which differs only in the content of source files and
   * documents.
   */
  twin?: { project: Project; differing: Set<string> } | undefined;
}

const commitsOf = perProject(() => new Map<string | undefined, Promise<Project>>());

/** Another commit under the same config, so that a new rule does not make old code look new. */
export async function projectAt(project: Project, commit: Snapshot['commit']): Promise<Project> {
  const { snapshot, repository } = project;
  if (snapshot.kind === 'commit' && snapshot.commit?.id === commit?.id) return project;
  const known = commitsOf(project);
  const opened =
    known.get(commit?.id) ??
    commitSnapshot(repository, commit).then((taken) => ({
      ...project,
      snapshot: taken,
      twin: asTwin(project, taken),
    }));
  known.set(commit?.id, opened);
  return opened;
}

/** Computes a stage once for each project, however many later stages ask for it. */
export function perProject<Value>(
  compute: (project: Project) => Value,
): (project: Project) => Value {
  return perObject(compute);
}

/**
 * For a stage that depends only on the config, the paths and files that are neither source nor
 * documents.
 */
export function perLayout<Value>(
  compute: (project: Project) => Value,
): (project: Project) => Value {
  return sharedWithTwin(compute, () => true);
}

/**
 * For a stage that also depends on source files. A clean work tree and its commit then share it.
 */
export function perCode<Value>(compute: (project: Project) => Value): (project: Project) => Value {
  return sharedWithTwin(compute, (differing) => ![...differing].some(dialectOf));
}

function sharedWithTwin<Value>(
  compute: (project: Project) => Value,
  mayShare: (differing: Set<string>) => boolean,
): (project: Project) => Value {
  const stage: (project: Project) => Value = perProject((project) => {
    const { twin, config } = project;
    return twin?.project.config === config && mayShare(twin.differing)
      ? stage(twin.project)
      : compute(project);
  });
  return stage;
}

/**
 * Whether no path or package can depend on what this file holds. A bundler's config is such a file,
 * so where imports lead still can: `haveSameModuleRules` tells.
 */
export function isMereContent(path: string): boolean {
  return dialectOf(path) !== undefined || path.endsWith('.md') || path === INDEX_JSON;
}

function asTwin(project: Project, { entries }: Snapshot): Project['twin'] {
  if (entries.size !== project.snapshot.entries.size) return undefined;
  const differing = new Set<string>();
  for (const { path, id, kind } of entries.values()) {
    const match = project.snapshot.entries.get(path);
    if (match?.kind !== kind) return undefined;
    if (match.id === id) continue;
    if (kind !== 'file' || !isMereContent(path)) return undefined;
    differing.add(path);
  }
  return { project, differing };
}
