import type { Finding, LineEvidence } from '../base/findings.ts';
import { fingerprintFor } from '../base/hash.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { shortId } from '../base/wording.ts';

// What the formats for other tools share.

export function linesOf({ evidence }: Finding): LineEvidence[] {
  return evidence.filter((item) => 'path' in item);
}

/**
 * Where a tool that wants one place should show it. A finding without a line is about the index.
 */
export function placeOf(finding: Finding): LineEvidence {
  return linesOf(finding)[0] ?? { path: INDEX_JSON, line: 1 };
}

/** The whole finding as plain lines. */
export function fullText({ message, evidence, hint }: Finding): string {
  const cited = evidence
    .slice(0, 10)
    .map((item) =>
      'path' in item
        ? `${item.path}:L${item.line} ${item.detail ?? ''}`.trim()
        : `commit ${shortId(item.commit)}`,
    );
  return [
    message,
    ...cited,
    ...(evidence.length > 10 ? [`and ${evidence.length - 10} more`] : []),
    ...(hint ? [hint] : []),
  ].join('\n');
}

/**
 * Notices have no place in the code to stand at. Equal findings get distinct fingerprints, or they
 * would collapse.
 */
export function reportable(findings: readonly Finding[]): (Finding & { fingerprint: string })[] {
  const seen = new Map<string, number>();
  return findings
    .filter(({ severity, fingerprint }) => severity !== 'note' || fingerprint !== undefined)
    .map((finding) => {
      const own = finding.fingerprint ?? fingerprintFor(finding.rule, placeOf(finding).path);
      const earlier = seen.get(own) ?? 0;
      seen.set(own, earlier + 1);
      return { ...finding, fingerprint: earlier === 0 ? own : `${own}-${earlier}` };
    });
}

export function urlPath(path: string): string {
  const encode = (part: string): string =>
    encodeURIComponent(part).replace(
      /[()'!*]/g,
      (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
    );
  return path.split('/').map(encode).join('/');
}
