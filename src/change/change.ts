import { once } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { isOwnFile } from '../base/own-files.ts';
import { diffSnapshots } from '../git/diff.ts';
import type { FileChange } from '../git/repository.ts';
import type { Config } from '../project/config/config.ts';
import { type Project, projectAt } from '../project/project.ts';
import { type Baseline, findBaseline } from './baseline.ts';

/** Two snapshots over one cache. Each part is computed only if someone asks for it. */
export interface Change {
  baseline: Baseline;
  head: Project;
  /** The base under the head's config. */
  base(): Promise<Project>;
  /** The config that the base had. */
  baseConfig(): Promise<Config>;
  /** Without the toolkit's own files. */
  files(): Promise<FileChange[]>;
}

export async function openChange(head: Project, revision?: string): Promise<Change> {
  return changeFrom(await findBaseline(head, revision), head);
}

/** The change that would undo this one. */
export async function reversed({ baseline, head, base }: Change): Promise<Change> {
  const before = await base();
  return {
    baseline,
    head: before,
    base: async () => head,
    baseConfig: async () => head.config,
    files: once(async () =>
      (await diffSnapshots(head.snapshot, before.snapshot)).filter(({ path }) => !isOwnFile(path)),
    ),
  };
}

export function changeFrom(baseline: Baseline, head: Project): Change {
  const base = once(() => projectAt(head, baseline.commit));
  return {
    baseline,
    head,
    base,
    baseConfig: once(async () => {
      try {
        return await head.configOf((await base()).snapshot);
      } catch (error) {
        // The change may be the one that mends the config.
        if (error instanceof ToolkitError) return head.config;
        throw error;
      }
    }),
    files: once(async () => {
      const { snapshot, twin } = await base();
      const changes =
        twin?.project === head
          ? [...twin.differing]
              .sort()
              .map((path): FileChange => ({ status: 'modified', path, edited: true }))
          : await diffSnapshots(snapshot, head.snapshot);
      return changes.filter(({ path }) => !isOwnFile(path));
    }),
  };
}
