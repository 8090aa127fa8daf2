import { groupBy } from '../../base/collections.ts';
import { code } from '../../base/markdown.ts';
import type { AuditResult } from '../../commands/audit.ts';
import { auditBasis, auditTitle, proofText } from '../audit-wording.ts';
import { blindSpotItem, PLAIN_CITER, paragraphs, prose } from './parts.ts';

function list(title: string, rows: readonly string[]): string | false {
  return rows.length > 0 && `## ${title}\n\n${rows.map((row) => `- ${row}`).join('\n')}`;
}

/** Passes `verify`. With the focus `skill` it is a draft of a SKILL.md. */
export function auditMarkdown(result: AuditResult): string {
  const { claims, evidence, openQuestions, covered, dependencies, findings } = result;
  if (result.focus === 'skill') return skillMarkdown(result);
  const sections = [...groupBy(claims, ({ section }) => section)].map(([title, own]) =>
    list(
      title,
      own.map(
        ({ id, text, severity, rule }) =>
          `${severity ? `**${severity}** (${rule}) ` : ''}${prose(text)} [${id}]`,
      ),
    ),
  );
  const needed = dependencies.filter(({ isDev }) => !isDev);
  return `${paragraphs(
    `# ${prose(auditTitle(result))}`,
    auditBasis(result),
    ...sections,
    findings.length === 0 && '## Risks\n\nNo rule found one.',
    list(
      'Dependencies',
      needed.map(
        ({ name, constraint, licence, ...place }) =>
          `${code(`${name} ${constraint}`)}${licence ? `, ${code(licence)}` : ''}, in ${code(proofText(place))}`,
      ),
    ),
    list(
      'Evidence ledger',
      evidence.map(
        (item) =>
          `${item.id} = ${'commit' in item ? proofText(item) : code(proofText(item))}: ${prose(item.detail ?? '')}`,
      ),
    ),
    list(
      'Claim ledger',
      claims.map(({ id, evidence: ids }) => `${id} → ${ids.join(', ')}`),
    ),
    list(
      'Blind spots',
      result.blindSpots.map((spot) => blindSpotItem(spot, PLAIN_CITER)),
    ),
    list('Open questions', openQuestions),
    list('Covered', covered),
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
  const description = `Commands, entry points and public API of ${name ?? 'this repository'}. Use it to build, test or call that code.`;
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
    list('Open questions', openQuestions),
  )}\n`;
}
