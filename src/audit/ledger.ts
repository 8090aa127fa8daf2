import type { Finding } from '../base/findings.ts';
import { count } from '../base/wording.ts';
import { ruleNamed } from '../rules/all.ts';
import type { Advice } from '../rules/shared/row.ts';
import type { Risk } from './risks.ts';
import type { Proof, Statement } from './sections/statement.ts';

export interface Claim extends Partial<Advice> {
  id: string;
  section: string;
  text: string;
  /** Ids of the evidence ledger. Never empty. */
  evidence: string[];
  /** Set for a risk. */
  rule?: string;
  severity?: Finding['severity'];
  /** For notes of one rule, which are one claim: what each says. */
  parts?: string[];
}

/** Numbers the claims and their evidence. A proof that serves several claims has one number. */
export class Ledger {
  readonly claims: Claim[] = [];
  readonly #proofs = new Map<string, { id: string } & Proof>();

  /** A statement without proof is dropped. */
  add(section: string, { text, proofs }: Statement, rating: Partial<Claim> = {}): void {
    if (proofs.length === 0) return;
    const evidence = [...new Set(proofs.map((proof) => this.#idOf(proof)))];
    this.claims.push({ id: `C${this.claims.length + 1}`, section, text, evidence, ...rating });
  }

  addRisks(risks: [Risk, ...Risk[]]): void {
    const [{ rule, severity, message, hint }] = risks;
    const { title, advice } = ruleNamed(rule) ?? {};
    const isGroup = risks.length > 1;
    const proofs = risks
      .flatMap(({ evidence }) => (isGroup ? evidence.slice(0, 1) : evidence))
      .map((item) => ({
        detail: 'commit' in item ? `counts toward ${rule}` : `the place of ${rule}`,
        ...item,
      }));
    const sentence = /[.!?]$/.test(message) ? message : `${message}.`;
    this.add(
      'Risks',
      { text: isGroup ? `${title}, in ${count(risks.length, 'place')}.` : sentence, proofs },
      {
        rule,
        severity,
        ...advice,
        ...(isGroup ? { parts: risks.map((risk) => risk.message) } : hint && { nextStep: hint }),
      },
    );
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
