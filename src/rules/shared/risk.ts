import type { Evidence } from '../../base/findings.ts';
import type { Problem } from '../rule.ts';

/** For a rule that could name most files of a repository. */
export const MOST_OF_A_RULE = 8;

const COMMITS_CITED = 4;

/** `about` tells it from the other risks of its rule in the same files. */
export function risk(paths: string[], message: string, evidence: Evidence[], about = ''): Problem {
  return { paths, message, evidence, identity: [...paths, about] };
}

export function riskFromHistory(
  paths: string[],
  message: string,
  commits: readonly string[],
): Problem {
  const files = paths.map((path) => ({ path, line: 1 }));
  return risk(paths, message, [
    ...files,
    ...commits.slice(0, COMMITS_CITED).map((commit) => ({ commit })),
  ]);
}
