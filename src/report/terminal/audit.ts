import { groupBy } from '../../base/collections.ts';
import { count } from '../../base/wording.ts';
import type { AuditResult } from '../../commands/audit.ts';
import { auditBasis, auditTitle, proofText } from '../audit-wording.ts';
import { auditMarkdown } from '../markdown/audit.ts';
import { blindSpotSection } from './blind-spots.ts';
import { findingBlocks } from './findings.ts';
import { indent, page, type Screen, section, shortList } from './screen.ts';

export function auditText(result: AuditResult, screen: Screen): string {
  const { claims, evidence, findings, openQuestions, covered } = result;
  if (result.focus === 'skill') return auditMarkdown(result);
  const cited = (ids: string[]): string =>
    [...new Set(evidence.filter(({ id }) => ids.includes(id)).map(proofText))]
      .slice(0, 2)
      .join('  ');
  const sections = [
    ...groupBy(
      claims.filter(({ rule }) => !rule),
      (claim) => claim.section,
    ),
  ].map(([title, own]) =>
    section(
      screen,
      title,
      shortList(screen, own, (shown) =>
        shown.flatMap(({ text, evidence: ids }) => [
          text,
          ...indent([screen.paint('dim', cited(ids))]),
        ]),
      ),
    ),
  );
  return page(
    [screen.paint('bold', auditTitle(result)), auditBasis(result)],
    ...sections,
    [screen.paint('bold', count(findings.length, 'risk'))],
    ...findingBlocks(screen, findings),
    blindSpotSection(screen, result.blindSpots),
    section(screen, 'Open questions', openQuestions),
    section(screen, 'Covered', covered),
    [screen.paint('dim', '--format markdown has the full ledgers, and --format html the charts.')],
  );
}
