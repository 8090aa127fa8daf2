import { extensionOf } from '../../base/paths.ts';
import { ecosystemOfManifest } from '../../plugins/ecosystems/all.ts';
import { cannotAffectCode, isProduct, isTestCode } from '../../plugins/file-roles.ts';
import type { Habit } from '../habits.ts';
import { breakingKindOf, isNamedAsGenerated } from './kinds.ts';
import { isAmongCatalogs, languageOfText } from './locales.ts';
import { areSiblings } from './siblings.ts';

/** Fewer are mostly the commits in which one feature was built. */
const LEAST_OCCASIONS = 8;
/** A partner that more often changes without the file is just a busy one. */
const LEAST_MUTUAL_SHARE = 0.5;

/**
 * Whether to say that a change to `path` left out the partner of `habit`, by paths and the log
 * alone. `habits` are all that the file has.
 */
export function isWorthWarning(
  path: string,
  habit: Habit,
  habits: readonly Habit[],
  isGenerated = isNamedAsGenerated,
): boolean {
  if (isTestCode(path) || isSnapshot(path)) return false;
  if (breakingKindOf(path, habit.path, isGenerated)) return true;
  const partners = habits.map((other) => other.path);
  return (
    habit.occasions >= LEAST_OCCASIONS &&
    habit.together >= LEAST_MUTUAL_SHARE * habit.partnerCommits &&
    canOblige(path) &&
    !isGenerated(path) &&
    !ecosystemOfManifest(habit.path) &&
    languageOfText(habit.path) === undefined &&
    !areSiblings(path, habit.path, partners)
  );
}

/** What a test recorded belongs to that test. */
function isSnapshot(path: string): boolean {
  return path.includes('.snapshots/') || ['.snap', '.golden'].includes(extensionOf(path));
}

/**
 * Docs, examples, tools and translations follow the product, and manifests follow their upgrades.
 */
function canOblige(path: string): boolean {
  return (
    isProduct(path) &&
    !cannotAffectCode(path) &&
    !isAmongCatalogs(path) &&
    !ecosystemOfManifest(path) &&
    languageOfText(path) === undefined
  );
}
