import type { Finding } from '../base/findings.ts';
import type { Proof, Statement } from './sections/statement.ts';

export interface Claim {
  id: string;
  section: string;
  text: string;
  /** Ids of the evidence ledger. Never empty. */
  evidence: string[];
  /** Set for a risk. */
  rule?: string;
  severity?: Finding['severity'];
}

/** Numbers the claims and their evidence. A proof that serves several claims has one number. */
export class Ledger {
  readonly claims: Claim[] = [];
  readonly #proofs = new Map<string, { id: string } & Proof>();

  /** A statement without proof is dropped. */
  add(
    section: string,
    { text, proofs }: Statement,
    rating: Pick<Claim, 'rule' | 'severity'> = {},
  ): void {
    if (proofs.length === 0) return;
    const evidence = [...new Set(proofs.map((proof) => this.#idOf(proof)))];
    this.claims.push({ id: `C${this.claims.length + 1}`, section, text, evidence, ...rating });
  }

  addRisk({ rule, severity, message, hint, evidence }: Finding): void {
    const proofs = evidence.map((item) => ({
      detail: 'commit' in item ? `counts toward ${rule}` : `the place of ${rule}`,
      ...item,
    }));
    this.add('Risks', { text: hint ? `${message}. ${hint}` : message, proofs }, { rule, severity });
  }

  evidence(): ({ id: string } & Proof)[] {
    return [...this.#proofs.values()];
  }

  #idOf(proof: Proof): string {
    const key = JSON.stringify(proof);
    const entry = this.#proofs.get(key) ?? { id: `E${this.#proofs.size + 1}`, ...proof };
    this.#proofs.set(key, entry);
    return entry.id;
  }
}
