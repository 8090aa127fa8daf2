import type { Claim } from '../../audit/ledger.ts';
import type { Proof } from '../../audit/sections/statement.ts';
import { groupBy } from '../../base/collections.ts';
import { code } from '../../base/markdown.ts';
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
import { blindSpotItem, PLAIN_CITER, paragraphs, prose } from './parts.ts';

function list(title: string, rows: readonly string[]): string | false {
  return rows.length > 0 && `## ${title}\n\n${rows.map((row) => `- ${row}`).join('\n')}`;
}

const citationOf = (proof: Proof): string =>
  'commit' in proof ? proofText(proof) : code(proofText(proof));

function describing([title, claims]: [string, Claim[]]): string | false {
  return list(
    title,
    claims.map(({ id, text }) => `${prose(text)} [${id}]`),
  );
}

function questionList({ questions }: AuditResult): string | false {
  const requests = questions.flatMap((question) =>
    question.requests.map((request) => JSON.stringify(request)),
  );
  const ids = (own: { id?: number }[]): string =>
    own.length > 0 ? ` (request ${own.map(({ id }) => id).join(', ')})` : '';
  return paragraphs(
    list(
      'Open questions',
      questions.map(({ text, requests: own }) => text + ids(own)),
    ),
    requests.length > 0 &&
      `For \`toolkit serve --jsonl\`:\n\n\`\`\`json\n${requests.join('\n')}\n\`\`\``,
  );
}

/** Passes `verify`. With the focus `skill` it is a draft of a SKILL.md. */
export function auditMarkdown(result: AuditResult): string {
  const { claims, evidence, covered, dependencies, findings } = result;
  if (result.focus === 'skill') return skillMarkdown(result);
  const { first, others, sections } = auditParts(result);
  const riskItem = (claim: Claim): string =>
    [
      `**${claim.severity}** (${claim.rule}) ${prose(claim.text)} [${claim.id}]`,
      ...(claim.parts ?? []).map(prose),
      ...adviceRows(claim).map(([label, text]) => `${label}: ${prose(text)}`),
      ...(claim.parts
        ? []
        : [`See ${proofsOf(result, claim).slice(0, 5).map(citationOf).join(', ')}`]),
    ].join('\n  - ');
  const needed = dependencies.filter(({ isDev }) => !isDev);
  return `${paragraphs(
    `# ${prose(auditTitle(result))}`,
    auditBasis(result),
    list('Fix first', first.map(riskItem)),
    ...sections.slice(0, 1).map(describing),
    list('Risks', others.map(riskItem)),
    findings.length === 0 && `## Risks\n\n${NO_RISK}`,
    ...sections.slice(1).map(describing),
    list(
      'Blind spots',
      result.blindSpots.map((spot) => blindSpotItem(spot, PLAIN_CITER)),
    ),
    questionList(result),
    list('Covered', covered.map(prose)),
    list(
      'Dependencies',
      needed.map(
        ({ name, constraint, licence, ...place }) =>
          `${code(`${name} ${constraint}`)}${licence ? `, ${code(licence)}` : ''}, in ${code(proofText(place))}`,
      ),
    ),
    list(
      'Evidence ledger',
      evidence.map((item) => `${item.id} = ${citationOf(item)}: ${prose(item.detail ?? '')}`),
    ),
    list(
      'Claim ledger',
      claims.map(({ id, evidence: ids }) => `${id} → ${ids.join(', ')}`),
    ),
  )}\n`;
}

function skillMarkdown(result: AuditResult): string {
  const { name, claims, evidence, openQuestions } = result;
  const slug =
    (name ?? '')
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 64) || 'this-repository';
  const isApplication = claims.some(({ text }) => text.startsWith('The feature'));
  const description = isApplication
    ? `Commands, entry points and features of ${name ?? 'this application'}. Use it to run or test it, or to find where a feature is changed.`
    : `Commands, entry points and public API of ${name ?? 'this repository'}. Use it to build, test or call that code.`;
  const cited = (ids: string[]): string =>
    [
      ...new Set(
        evidence.filter(({ id }) => ids.includes(id)).map((item) => code(proofText(item))),
      ),
    ].join(', ');
  return `${paragraphs(
    `---\nname: ${slug}\ndescription: ${JSON.stringify(description)}\n---`,
    auditBasis(result),
    ...[...groupBy(claims, ({ section }) => section)].map(([title, own]) =>
      list(
        title,
        own.map(({ text, evidence: ids }) => `${prose(text)} (${cited(ids)})`),
      ),
    ),
    list(
      'Blind spots',
      result.blindSpots.map((spot) => blindSpotItem(spot, PLAIN_CITER)),
    ),
    list('Open questions', openQuestions),
  )}\n`;
}
