import type { Claim } from '../audit/ledger.ts';
import type { Proof } from '../audit/sections/statement.ts';
import { groupBy } from '../base/collections.ts';
import { shortId } from '../base/wording.ts';
import type { AuditResult } from '../commands/audit.ts';

const TITLES = {
  security: 'Security triage',
  concurrency: 'Concurrency',
  architecture: 'Architecture',
  skill: 'Audit',
};

export const NO_RISK =
  'No rule found one. That is no all-clear: "Covered" says which rules ran on what.';

export function auditTitle({ name, focus, path }: AuditResult): string {
  const subject = [path, name].filter(Boolean).join(' in ');
  return `${focus ? TITLES[focus] : 'Audit'}${subject && ` of ${subject}`}`;
}

/** The risks to fix first, the other risks, and the sections that only describe. */
export function auditParts({ claims, first }: AuditResult): {
  first: Claim[];
  others: Claim[];
  sections: [string, Claim[]][];
} {
  return {
    first: first.flatMap((id) => claims.filter((claim) => claim.id === id)),
    others: claims.filter(({ id, rule }) => rule && !first.includes(id)),
    sections: [
      ...groupBy(
        claims.filter(({ rule }) => !rule),
        ({ section }) => section,
      ),
    ],
  };
}

export function adviceRows({
  consequence,
  nextStep,
  confidence,
}: Claim): [label: string, text: string][] {
  if (!consequence || !nextStep) return [];
  const sureness =
    confidence === 'high'
      ? 'High: the evidence shows it.'
      : 'Medium: something that was not seen may excuse it.';
  return [
    ['If left', consequence],
    ['Next', nextStep],
    ['Confidence', sureness],
  ];
}

export function proofsOf({ evidence }: AuditResult, claim: Claim): AuditResult['evidence'] {
  return claim.evidence.flatMap((id) => evidence[Number(id.slice(1)) - 1] ?? []);
}

export function proofText(proof: Proof): string {
  if ('commit' in proof) return `commit ${shortId(proof.commit)}`;
  return `${proof.path}:L${proof.line}${(proof.endLine ?? 0) > proof.line ? `-L${proof.endLine}` : ''}`;
}

/** `verify` reads the first form, and would compare uncommitted lines with the wrong text. */
export function auditBasis({ commit, isCommitted }: AuditResult): string {
  return isCommitted ? `As of commit ${shortId(commit ?? '')}.` : 'As of uncommitted work.';
}
