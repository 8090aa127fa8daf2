const CONVENTIONAL_TYPE = /^(\w+)(?:\([^)]*\))?!?:/;
const OTHER_TYPES =
  /^(feat|docs?|style|refactor|perf|tests?|build|ci|chore|types|release|revert)$/i;
const FIX_WORDS = /\b(fix(e[sd]|ing)?|bug(fix)?|hotfix|regression)\b/i;
const COSMETIC = /\b(typos?|lint(ing)?|format(ting)?|spelling|comments?|whitespace)\b/i;
const RELEASE =
  /^(?:(?:chore|build|ci)(?:\([^)]*\))?: *)?(?:releases?(?:[:(]|$| +\S*\d)|(?:cut|prepare|publish) .*\b(?:release|v?\d+\.\d+)|bump\b|version packages|(?:version )?v?\d+\.\d+\.\d+\S*$)|^\w+\((?:release|deps(?:-dev)?)\)!?:/i;

// Judged by the subject alone, so they are only as good as a team's commit messages.

export function isRevert(subject: string): boolean {
  return /^revert\b/i.test(subject);
}

export function isFix(subject: string): boolean {
  const type = CONVENTIONAL_TYPE.exec(subject)?.[1] ?? '';
  if (isRevert(subject) || OTHER_TYPES.test(type)) return false;
  return FIX_WORDS.test(type) || (FIX_WORDS.test(subject) && !COSMETIC.test(subject));
}

/** A release, a version bump or an update of dependencies. */
export function isRelease(subject: string): boolean {
  return RELEASE.test(subject);
}
