import type { LineEvidence } from '../../base/findings.ts';
import { INDEX_JSON } from '../../base/own-files.ts';
import type { Problem } from '../rule.ts';

/** Only what a change caused is an error. */
export const BLAMELESS = { severity: 'warning', inherited: true } as const;

/** Spares the change where the base had the same problem. */
export function blamed(problem: Problem, isInherited: boolean): Problem {
  if (!isInherited) return problem;
  return {
    ...problem,
    ...BLAMELESS,
    message: `${problem.message} The base was already like this.`,
  };
}

/** `toolkit` is how this team starts the command. */
export function rebuildHint(toolkit: string): string {
  return `Run \`${toolkit} index\` and commit the result.`;
}

/** The first line of the index that holds `text`, or its first line. */
export function citeIndex(json: Buffer, text: string): LineEvidence {
  const before = json.toString('latin1', 0, Math.max(0, json.indexOf(text)));
  return { path: INDEX_JSON, line: before.split('\n').length };
}
