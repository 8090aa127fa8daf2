import type { Proof } from '../audit/sections/statement.ts';
import { shortId } from '../base/wording.ts';
import type { AuditResult } from '../commands/audit.ts';

export function auditTitle({ name, focus }: AuditResult): string {
  const kind =
    focus === 'security' ? 'Security triage' : focus === 'architecture' ? 'Architecture' : 'Audit';
  return name ? `${kind} of ${name}` : kind;
}

export function proofText(proof: Proof): string {
  if ('commit' in proof) return `commit ${shortId(proof.commit)}`;
  return `${proof.path}:L${proof.line}${(proof.endLine ?? 0) > proof.line ? `-L${proof.endLine}` : ''}`;
}

/** `verify` reads the first form, and would compare uncommitted lines with the wrong text. */
export function auditBasis({ commit, isCommitted }: AuditResult): string {
  return isCommitted ? `As of commit ${shortId(commit ?? '')}.` : 'As of uncommitted work.';
}
