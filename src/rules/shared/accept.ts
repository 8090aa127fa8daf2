import { configPathTest } from '../../base/globs.ts';
import type { Acceptance } from '../../project/config/config.ts';
import type { RuleId } from '../all.ts';

/**
 * The reason that the config gives for letting a finding stay. Its paths must cover every file of
 * the finding.
 */
export function acceptanceFinder(
  accept: readonly Acceptance[],
): (rule: RuleId, paths: readonly string[]) => string | undefined {
  // An entry with `through` accepts no whole finding. The rule `cycle` applies it.
  const tests = accept
    .filter(({ through }) => through === undefined)
    .map((entry) => ({ ...entry, covers: configPathTest(entry.paths) }));
  return (rule, paths) =>
    tests.find((entry) => entry.rule === rule && paths.every(entry.covers))?.reason;
}
