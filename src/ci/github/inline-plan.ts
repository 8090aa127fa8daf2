import type { Finding, LineEvidence } from '../../base/findings.ts';
import { linesOf } from '../../report/findings.ts';
import { findingItem } from '../../report/markdown/parts.ts';
import { ruleNamed } from '../../rules/all.ts';
import type { Places } from './places.ts';

export interface InlineComment {
  path: string;
  line: number;
  side: 'RIGHT';
  body: string;
}

export interface PostedComment {
  id: number;
  body: string;
  isOurs: boolean;
  in_reply_to_id?: number | undefined;
}

const MOST_COMMENTS = 10;
const HOPS_SHOWN = 20;

/**
 * By a mark in its text, since GitHub moves a comment's line with every push, and forgets it when
 * it is outdated.
 */
export function fingerprintIn(body: string): string | undefined {
  return /^<!-- freshness-toolkit:finding (\w+) -->/.exec(body)?.[1];
}

export function planInline(
  findings: readonly Finding[],
  posted: readonly PostedComment[],
  places: Places,
): { add: InlineComment[]; withdraw: number[] } {
  const current = new Set(findings.map(({ fingerprint }) => fingerprint));
  const answered = new Set(posted.map(({ in_reply_to_id }) => in_reply_to_id));
  const ours = posted.filter(({ isOurs, body }) => isOurs && fingerprintIn(body) !== undefined);
  const withdraw = ours
    .filter(({ id, body }) => !current.has(fingerprintIn(body)) && !answered.has(id))
    .map(({ id }) => id);

  const said = new Set(
    ours.map(({ body }) => fingerprintIn(body)).filter((fingerprint) => current.has(fingerprint)),
  );
  // The import that closes a cycle and crashes needs one comment, not two.
  const hasCrashAt = ({ path, line }: LineEvidence): boolean =>
    findings
      .filter(({ rule }) => rule === 'load-crash')
      .map((crash) => linesOf(crash).find(places.isAdded))
      .some((cause) => cause?.path === path && cause.line === line);
  const add: InlineComment[] = [];
  for (const finding of findings) {
    if (
      !ruleNamed(finding.rule)?.isInline ||
      finding.minor ||
      said.has(finding.fingerprint) ||
      said.size >= MOST_COMMENTS
    )
      continue;
    const cause = linesOf(finding).find(places.isAdded);
    const place = cause && places.atHead(cause);
    if (!place || (finding.rule === 'cycle' && hasCrashAt(cause))) continue;
    said.add(finding.fingerprint);
    const body = `<!-- freshness-toolkit:finding ${finding.fingerprint} -->\n${findingItem(finding, places.cite, HOPS_SHOWN)}`;
    add.push({ path: place.path, line: place.line, side: 'RIGHT', body });
  }
  return { add, withdraw };
}

/** Whether GitHub's patch of a file shows this line of the head. */
export function isInPatch(patch: string | undefined, line: number): boolean {
  const hunks = [...(patch ?? '').matchAll(/^@@ -\S+ \+(\d+)(?:,(\d+))? @@/gm)];
  return hunks.some(
    ([, start, length = 1]) => line >= Number(start) && line < Number(start) + Number(length),
  );
}
