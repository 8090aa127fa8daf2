import type { Claim } from '../../audit/ledger.ts';
import { count } from '../../base/wording.ts';
import type { AuditResult } from '../../commands/audit.ts';
import {
  adviceRows,
  auditBasis,
  auditParts,
  auditTitle,
  NO_RISK,
  proofsOf,
  proofText,
} from '../audit-wording.ts';
import { auditMarkdown } from '../markdown/audit.ts';
import { blindSpotSection } from './blind-spots.ts';
import { TONES } from './findings.ts';
import { andMore, columns, indent, page, type Screen, section, shortList } from './screen.ts';

const PARTS_SHOWN = 3;
const PROOFS_SHOWN = 6;

export function auditText(result: AuditResult, screen: Screen): string {
  const { findings, questions, covered } = result;
  if (result.focus === 'skill') return auditMarkdown(result);
  const { first, others, sections } = auditParts(result);
  const described = sections.map(([title, own]) =>
    section(
      screen,
      title,
      shortList(screen, own, (shown) =>
        shown.flatMap((claim) => [
          claim.text,
          ...indent([
            screen.paint(
              'dim',
              [...new Set(proofsOf(result, claim).map(proofText))].slice(0, 2).join('  '),
            ),
          ]),
        ]),
      ),
    ),
  );
  const risks = (title: string, claims: Claim[]): string[][] =>
    claims.length === 0
      ? []
      : [
          [screen.paint('bold', title)],
          ...claims.slice(0, screen.rows).map((claim) => riskBlock(claim, result, screen)),
          andMore(screen, claims.length - screen.rows),
        ];
  return page(
    [
      screen.paint('bold', auditTitle(result)),
      `${auditBasis(result)} ${count(findings.length, 'risk')}.`,
    ],
    findings.length === 0 ? [NO_RISK] : [],
    ...risks('Fix first', first),
    ...described.slice(0, 1),
    ...risks(first.length > 0 ? 'Other risks' : 'Risks', others),
    ...described.slice(1),
    blindSpotSection(screen, result.blindSpots),
    section(
      screen,
      'Open questions, with requests for `toolkit serve --jsonl`',
      questions.flatMap(({ text, requests }) => [
        text,
        ...indent(requests.map((request) => screen.paint('dim', JSON.stringify(request)))),
      ]),
    ),
    section(screen, 'Covered', covered),
    [screen.paint('dim', '--format markdown has the full ledgers, and --format html the charts.')],
  );
}

function riskBlock(claim: Claim, result: AuditResult, screen: Screen): string[] {
  const { severity = 'note', rule = '', text, parts } = claim;
  const details = parts
    ? shortList(
        { ...screen, rows: screen.rows > 10 ? screen.rows : PARTS_SHOWN },
        parts,
        (shown) => [...shown],
      )
    : columns(
        proofsOf(result, claim)
          .slice(0, Math.max(PROOFS_SHOWN, screen.rows))
          .map((proof) => [
            proofText(proof),
            'path' in proof && !proof.detail?.startsWith('the place of')
              ? (proof.detail ?? '')
              : '',
          ]),
        'll',
      );
  return [
    `${screen.paint(TONES[severity], severity)}  ${screen.paint('bold', rule)}  ${text}`,
    ...indent(details, 4),
    ...indent(
      adviceRows(claim).map(([label, advice]) => screen.paint('dim', `${label}: ${advice}`)),
    ),
  ];
}
