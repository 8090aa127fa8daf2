import type { BlindSpot, Finding, Warning } from '../base/findings.ts';
import { maskSecrets } from '../base/secrets.ts';
import { count } from '../base/wording.ts';
import { repositoryBlindSpots } from '../code/blind-spots/overall.ts';
import { loadInstalled } from '../map/installed.ts';
import { loadServices } from '../map/services.ts';
import { loadUnits } from '../map/units.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import type { Project } from '../project/project.ts';
import { AUDIT_DAYS, type AuditContext, loadAuditContext } from '../rules/shared/audit-context.ts';
import type { AuditPart } from '../rules/shared/row.ts';
import { type Charts, chartsOf } from './charts.ts';
import { type ListedDependency, listDependencies } from './dependencies.ts';
import type { Claim } from './ledger.ts';
import { Ledger } from './ledger.ts';
import { findRisks } from './risks.ts';
import { capsules } from './sections/key-files.ts';
import { publicApi } from './sections/public-api.ts';
import { startup } from './sections/startup.ts';
import type { Proof, Statement } from './sections/statement.ts';
import { commands, summary } from './sections/summary.ts';
import { wiring } from './sections/wiring.ts';

export type Focus = 'security' | 'architecture' | 'skill';

export interface Audit {
  name: string | null;
  focus: Focus | null;
  claims: Claim[];
  evidence: ({ id: string } & Proof)[];
  /** The risks once more, in the shape of `check`. */
  findings: Finding[];
  openQuestions: string[];
  blindSpots: BlindSpot[];
  covered: string[];
  dependencies: ListedDependency[];
  charts: Charts;
  warnings: Warning[];
}

type Section = (context: AuditContext) => Statement[] | Promise<Statement[]>;

const STRUCTURE = { Summary: summary, 'Start-up': startup, 'Key files': capsules, Wiring: wiring };
const SECTIONS: Record<Focus | 'all', Record<string, Section>> = {
  all: STRUCTURE,
  architecture: STRUCTURE,
  security: { Summary: summary },
  skill: { Commands: commands, 'Start-up': startup, 'Public API': publicApi },
};

/** Masks every text of a result, since any may quote the repository. */
function masked<Value>(value: Value): Value {
  return JSON.parse(
    JSON.stringify(value, (key, item) =>
      typeof item === 'string' && key !== 'path' ? maskSecrets('', item) : item,
    ),
  );
}

export async function runAudit(
  project: Project,
  focus: Focus | undefined,
  online: boolean,
): Promise<Audit> {
  const context = await loadAuditContext(project);
  const parts: AuditPart[] = online ? ['online'] : [];
  if (focus !== 'skill') parts.push(focus ?? 'all');
  const { findings, accepted } = await findRisks(context, parts);

  const ledger = new Ledger();
  for (const [name, section] of Object.entries(SECTIONS[focus ?? 'all'])) {
    for (const statement of await section(context)) ledger.add(name, statement);
  }
  for (const finding of findings) ledger.addRisk(finding);
  const { claims } = ledger;

  const { graph, product, survey } = context;
  return masked({
    name: survey.units.find(({ folder, name }) => folder === '' && name)?.name ?? null,
    focus: focus ?? null,
    claims,
    evidence: ledger.evidence(),
    findings,
    openQuestions: openQuestions(context, focus, online, claims),
    blindSpots: await repositoryBlindSpots(project),
    covered: [
      `${count(product.size, 'source file')} of the product. ${count(graph.sources.files.size - product.size, 'file')} of tests, examples, docs and tooling counted only as its users.`,
      `The last ${AUDIT_DAYS} days of history for churn, fixes and authors.`,
      ...(graph.sources.skipped.size > 0
        ? [
            `Left out as generated, vendored or excluded: ${count(graph.sources.skipped.size, 'file')}.`,
          ]
        : []),
      ...(accepted > 0 ? [`Accepted in the config: ${count(accepted, 'risk')}.`] : []),
    ],
    dependencies: focus === 'skill' ? [] : await listDependencies(context),
    charts: chartsOf(context),
    warnings: [
      ...(await loadUnits(project)).warnings,
      ...(await loadServices(project)).warnings,
      ...(await loadInstalled(project)).warnings,
      ...graph.warnings,
    ],
  });
}

function openQuestions(
  { survey, isHistoryComplete }: AuditContext,
  focus: Focus | undefined,
  online: boolean,
  claims: Claim[],
): string[] {
  const hasOthers = survey.units.some(({ ecosystem, isProduct }) => isProduct && ecosystem !== npm);
  return [
    focus !== 'skill' &&
      !claims.some(({ text }) => text.startsWith('It describes')) &&
      'What is it for? No manifest or README says so in a sentence.',
    survey.entryPoints.length === 0 && 'Where does it start? No entry point was recognised.',
    survey.tests.length === 0 && 'How is it tested? No test files were found.',
    !isHistoryComplete && 'What does the full history show? It is cut off in this clone.',
    !focus &&
      hasOthers &&
      'Are the dependencies outside npm all declared and used? That was not checked.',
    focus !== 'skill' && !online && 'Do dependencies have advisories? That needs --online.',
    focus === 'security' &&
      'Does input reach these calls across functions? This triage follows it within one.',
  ].filter((question) => question !== false);
}
