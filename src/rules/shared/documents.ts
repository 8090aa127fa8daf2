import type { Finding, Warning } from '../../base/findings.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import type { Change } from '../../change/change.ts';
import { perProject } from '../../project/project.ts';
import type { RuleId } from '../all.ts';
import type { Problem } from '../rule.ts';

/**
 * What `verify` calls an error in the listed documents. Lines that have only moved are nothing to
 * tell a reviewer.
 */
export const verifyListed = perProject(
  async (project): Promise<{ findings: Finding[]; warnings: Warning[] }> => {
    if (project.config.documents.length === 0) return { findings: [], warnings: [] };
    const { verifyDocument } = await import('../../verify/document.ts');
    const { listedDocuments } = await import('../../verify/listed.ts');
    const documents = await listedDocuments(project);
    const findings: Finding[] = [];
    const warnings: Warning[] = [];
    if (documents.length === 0)
      warnings.push({ path: CONFIG_FILE, message: '"documents" matches no Markdown file' });
    for (const document of documents) {
      const verdict = await verifyDocument(project, document);
      findings.push(...verdict.findings.filter(({ severity }) => severity === 'error'));
      warnings.push(...verdict.warnings);
    }
    return { findings, warnings };
  },
);

export async function problemsInDocuments(change: Change, id: RuleId): Promise<Problem[]> {
  const findings = (await verifyListed(change.head)).findings.filter(({ rule }) => rule === id);
  if (findings.length === 0) return [];
  const { findings: before } = await verifyListed(await change.base());
  const old = new Set(before.map(({ fingerprint }) => fingerprint));
  return findings.map(({ rule: _, severity: __, ...problem }) => ({
    ...problem,
    ...(old.has(problem.fingerprint) && { inherited: true }),
  }));
}
