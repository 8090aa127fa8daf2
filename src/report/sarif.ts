import type { BlindSpot, Finding, LineEvidence } from '../base/findings.ts';
import { RULES } from '../rules/all.ts';
import { spotText } from './blind-spots.ts';
import { fullText, linesOf, placeOf, reportable, urlPath } from './findings.ts';
import { json } from './json.ts';

const RELATED_SHOWN = 50;

/** In SARIF's text, brackets make a link and braces a placeholder. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}

function location({ path, line }: LineEvidence): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: urlPath(path) },
      region: { startLine: line, startColumn: 1, endLine: line, endColumn: 1 },
    },
  };
}

/** Only an audit has `covered`, and a saved report must not look cleaner than the run was. */
export function sarif({
  findings,
  covered,
  blindSpots = [],
}: {
  findings: Finding[];
  covered?: string[];
  blindSpots?: BlindSpot[];
}): string {
  const listed = RULES.filter(
    ({ id, checks }) => checks || findings.some(({ rule }) => rule === id),
  );
  const rules = listed.map(({ id, title, description }) => ({
    id,
    shortDescription: { text: title },
    fullDescription: { text: description },
    help: { text: description },
  }));
  const results = reportable(findings).map((finding) => ({
    ruleId: finding.rule,
    level: finding.severity,
    message: messageOf(fullText(finding)),
    locations: [location(placeOf(finding))],
    relatedLocations: linesOf(finding)
      .slice(1, RELATED_SHOWN)
      .map((item, at) => ({ id: at + 1, ...location(item) })),
    partialFingerprints: { 'toolkitFinding/v1': finding.fingerprint },
  }));
  const toolExecutionNotifications = [...(covered ?? []), ...blindSpots.map(spotText)].map(
    (text) => ({ level: 'note', message: messageOf(text) }),
  );
  const invocations = covered && [{ executionSuccessful: true, toolExecutionNotifications }];
  return json({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'freshness-toolkit', rules } }, invocations, results }],
  });
}
