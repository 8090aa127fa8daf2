import { ToolkitError } from '../../base/errors.ts';
import { withinTimeLimit } from '../../base/time-limit.ts';

export type Match = (text: string) => RegExpExecArray | null;

const REPEATED_GROUP = /\)[*+{]/;
const REPETITION = /[*+{]/g;
const FEW_REPETITIONS = 4;

export function compilePattern(source: string, flags = ''): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** Whether matching it against a path could take very long. */
export function mayRunAway({ source }: RegExp): boolean {
  return REPEATED_GROUP.test(source) || (source.match(REPETITION)?.length ?? 0) > FEW_REPETITIONS;
}

/**
 * For a regular expression from the repository. One that is malformed or runs out of time matches
 * nothing. The limit costs a millisecond a match, so only those that may need it get it.
 */
export function matcherOf(source: string, flags = ''): Match {
  let pattern = compilePattern(source, flags.replace(/[gy]/g, ''));
  const match: Match = (text) => pattern?.exec(text) ?? null;
  if (!pattern || !mayRunAway(pattern)) return match;
  return (text) => {
    try {
      return pattern ? withinTimeLimit(() => match(text)) : null;
    } catch (error) {
      if (!(error instanceof ToolkitError)) throw error;
      pattern = undefined;
      return null;
    }
  };
}
