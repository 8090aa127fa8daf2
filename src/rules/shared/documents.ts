import type { Finding, Warning } from '../../base/findings.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import type { Change } from '../../change/change.ts';
import type { Project } from '../../project/project.ts';

type Judged = { findings: Finding[]; warnings: Warning[] };

/** Lines that have only moved are nothing to tell a reviewer. */
async function brokenIn(project: Project): Promise<Judged> {
  const [{ verifyDocument }, { listedDocuments }] = await Promise.all([
    import('../../verify/document.ts'),
    import('../../verify/listed.ts'),
  ]);
  const documents = await listedDocuments(project);
  const judged: Judged = { findings: [], warnings: [] };
  if (documents.length === 0)
    judged.warnings.push({ path: CONFIG_FILE, message: '"documents" matches no Markdown file' });
  for (const document of documents) {
    const { findings, warnings } = await verifyDocument(project, document);
    judged.findings.push(...findings.filter(({ severity }) => severity === 'error'));
    judged.warnings.push(...warnings);
  }
  return judged;
}

export async function judgeDocuments(change: Change): Promise<Judged> {
  if (change.head.config.documents.length === 0) return { findings: [], warnings: [] };
  const { findings, warnings } = await brokenIn(change.head);
  const before = findings.length > 0 ? (await brokenIn(await change.base())).findings : [];
  const old = new Set(before.map(({ fingerprint }) => fingerprint));
  return {
    findings: findings.map((finding) => ({
      ...finding,
      severity: 'warning',
      ...(old.has(finding.fingerprint) && { inherited: true }),
    })),
    warnings,
  };
}
