import type { Finding, LineEvidence } from '../base/findings.ts';
import { RULES } from '../rules/all.ts';
import { fullText, linesOf, placeOf, reportable, urlPath } from './findings.ts';
import { json } from './json.ts';

const RELATED_SHOWN = 50;

function location({ path, line }: LineEvidence): object {
  return {
    physicalLocation: {
      artifactLocation: { uri: urlPath(path) },
      region: { startLine: line, startColumn: 1, endLine: line, endColumn: 1 },
    },
  };
}

export function sarif({ findings }: { findings: Finding[] }): string {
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
    // In SARIF's text, brackets make a link and braces a placeholder.
    message: {
      text: fullText(finding)
        .replace(/[[\]\\]/g, '\\$&')
        .replace(/[{}]/g, '$&$&'),
    },
    locations: [location(placeOf(finding))],
    relatedLocations: linesOf(finding)
      .slice(1, RELATED_SHOWN)
      .map((item, at) => ({ id: at + 1, ...location(item) })),
    partialFingerprints: { 'toolkitFinding/v1': finding.fingerprint },
  }));
  return json({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'freshness-toolkit', rules } }, results }],
  });
}
