import type { Claim } from '../../audit/ledger.ts';
import { groupBy } from '../../base/collections.ts';
import type { AuditResult } from '../../commands/audit.ts';
import { ruleNamed } from '../../rules/all.ts';
import { adviceRows, auditParts, NO_RISK, proofsOf, proofText } from '../audit-wording.ts';
import { choice, escaped, withCode } from './markup.ts';

const badge = ({ severity }: Claim): string => `<b class="badge ${severity}">${severity}</b>`;
const titleOf = ({ rule = '' }: Claim): string => escaped(ruleNamed(rule)?.title ?? rule);

function advice(claim: Claim): string {
  return `<dl>${adviceRows(claim)
    .map(([label, text]) => `<dt>${label}</dt><dd>${withCode(text)}</dd>`)
    .join('')}</dl>`;
}

export function firstRisks(result: AuditResult): string {
  const cards = auditParts(result).first.map(
    (claim) =>
      `<li class="card ${claim.severity}"><h3>${badge(claim)} ${titleOf(claim)} <button data-claim="${claim.id}">Evidence</button></h3><p>${withCode(claim.text)}</p>${advice(claim)}</li>`,
  );
  return cards.length > 0
    ? `<section id="first"><h2>Fix first</h2><ol>${cards.join('')}</ol></section>`
    : '';
}

export function allRisks(result: AuditResult): string {
  const risks = result.claims.filter(({ rule }) => rule);
  if (risks.length === 0)
    return `<section id="risks"><h2>Risks</h2><p>${escaped(NO_RISK)}</p></section>`;
  const options = (key: 'severity' | 'rule'): [string, string][] => [
    ['', 'all'],
    ...[...groupBy(risks, (claim) => claim[key] ?? '')].map(([value, own]): [string, string] => [
      value,
      `${value} (${own.length})`,
    ]),
  ];
  const rows = risks.map((claim) => {
    const details =
      claim.parts?.map(withCode) ??
      proofsOf(result, claim).map(
        (proof) => `<code>${escaped(proofText(proof))}</code> ${escaped(proof.detail ?? '')}`,
      );
    return `<details class="row" data-rule="${claim.rule}" data-severity="${claim.severity}"><summary>${badge(claim)} <span class="muted">${claim.rule}</span> ${withCode(claim.text)}</summary>${advice(claim)}<ul>${details.map((item) => `<li>${item}</li>`).join('')}</ul></details>`;
  });
  return `<section id="risks"><h2>All risks</h2><p class="controls">${choice('severity', 'Severity', options('severity'))}${choice('rule', 'Rule', options('rule'))}<span id="shown" class="muted">${risks.length} shown</span></p><div class="scrolls">${rows.join('')}</div></section>`;
}
