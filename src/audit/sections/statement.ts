import type { CommitEvidence, LineEvidence } from '../../base/findings.ts';

export type Proof = (LineEvidence & { endLine?: number }) | CommitEvidence;

/** Something that the audit says, before it is numbered. */
export interface Statement {
  text: string;
  proofs: Proof[];
}

export const at = ({ path, line }: LineEvidence, detail: string): Proof => ({ path, line, detail });
