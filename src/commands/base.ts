import type { Warning } from '../base/findings.ts';
import type { Change } from '../change/change.ts';
import type { Options } from './answer.ts';

export interface ChangeOptions extends Options {
  /**
   * The change is everything since the merge base with this revision. The default is the default
   * branch.
   */
  base?: string | undefined;
}

export interface Base {
  name: string;
  /** The merge base. Null before the first commit. */
  commit: string | null;
}

export function describeBase({ baseline: { name, commit, doubt } }: Change): {
  base: Base;
  warnings: Warning[];
} {
  return {
    base: { name, commit: commit?.id ?? null },
    warnings: doubt
      ? [{ message: `What was committed cannot be compared with a base. ${doubt}` }]
      : [],
  };
}
