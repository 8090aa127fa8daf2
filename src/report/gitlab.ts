import type { Finding } from '../base/findings.ts';
import { placeOf, reportable } from './findings.ts';
import { json } from './json.ts';

/** GitLab's Code Quality report. */
export function codeQuality({ findings }: { findings: Finding[] }): string {
  return json(
    reportable(findings).map((finding) => ({
      description: [finding.message, finding.hint].filter(Boolean).join(' '),
      check_name: finding.rule,
      fingerprint: finding.fingerprint,
      severity: finding.severity === 'error' ? 'major' : 'minor',
      location: { path: placeOf(finding).path, lines: { begin: placeOf(finding).line } },
    })),
  );
}
