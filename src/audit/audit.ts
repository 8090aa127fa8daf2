import { sortedUnique } from '../base/collections.ts';
import type { BlindSpot, Warning } from '../base/findings.ts';
import { maskSecrets } from '../base/secrets.ts';
import { count, someOf } from '../base/wording.ts';
import { repositoryBlindSpots } from '../code/blind-spots/overall.ts';
import { mapBlindSpots } from '../map/blind-spots.ts';
import { loadInstalled } from '../map/installed.ts';
import { loadServices } from '../map/services.ts';
import { loadUnits } from '../map/units.ts';
import type { Project } from '../project/project.ts';
import { AUDIT_DAYS, type AuditContext, loadAuditContext } from '../rules/shared/audit-context.ts';
import { loadFlows } from '../rules/shared/input/flows.ts';
import type { AuditPart } from '../rules/shared/row.ts';
import { type Charts, chartsOf } from './charts.ts';
import type { Coverage } from './coverage.ts';
import { coverageSentences } from './coverage.ts';
import { type ListedDependency, listDependencies } from './dependencies.ts';
import type { Claim } from './ledger.ts';
import { Ledger } from './ledger.ts';
import type { Question } from './questions.ts';
import { openQuestions } from './questions.ts';
import type { Risk } from './risks.ts';
import { findRisks, firstToFix, inGroups } from './risks.ts';
import { application } from './sections/application.ts';
import { automation } from './sections/automation.ts';
import { capsules } from './sections/key-files.ts';
import { publicApi } from './sections/public-api.ts';
import { startup } from './sections/startup.ts';
import type { Proof, Statement } from './sections/statement.ts';
import { commands, summary } from './sections/summary.ts';
import { wiring } from './sections/wiring.ts';

export type Focus = 'security' | 'concurrency' | 'architecture' | 'skill';

export interface Audit {
  name: string | null;
  focus: Focus | null;
  /** The folder that it is about. Empty for the whole repository. */
  path: string;
  claims: Claim[];
  /** The ids of up to five claims: the risks to fix first. */
  first: string[];
  evidence: ({ id: string } & Proof)[];
  /** The risks once more, in the shape of `check`. */
  findings: Risk[];
  openQuestions: string[];
  /** The same, each with the requests that would answer it. */
  questions: Question[];
  coverage: Coverage[];
  blindSpots: BlindSpot[];
  covered: string[];
  dependencies: ListedDependency[];
  charts: Charts;
  warnings: Warning[];
}

type Section = (context: AuditContext, risks: Risk[]) => Statement[] | Promise<Statement[]>;

const STRUCTURE = {
  Summary: summary,
  'Start-up': startup,
  Features: application,
  'Key files': capsules,
  Wiring: wiring,
};
const SECTIONS: Record<Focus | 'all', Record<string, Section>> = {
  all: { ...STRUCTURE, Automation: automation },
  architecture: STRUCTURE,
  security: { Summary: summary },
  concurrency: { Summary: summary },
  skill: {
    Commands: commands,
    'Start-up': startup,
    Features: application,
    'Public API': publicApi,
  },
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
  folder: string,
): Promise<Audit> {
  const context = await loadAuditContext(project, folder);
  const parts: AuditPart[] = online ? ['online'] : [];
  if (focus !== 'skill') parts.push(focus ?? 'all');
  const { findings, accepted, coverage } = await findRisks(context, parts);

  const ledger = new Ledger();
  for (const [name, section] of Object.entries(SECTIONS[focus ?? 'all'])) {
    for (const statement of await section(context, findings)) ledger.add(name, statement);
  }
  for (const group of inGroups(findings)) ledger.addRisks(group);
  const { claims } = ledger;

  const questions = openQuestions(context, focus, online, { claims, findings, coverage });
  const followsRequests = coverage.some(
    ({ ran }) => ran.includes('eval') || ran.includes('shared-state'),
  );
  const warnings = [
    ...(await loadUnits(project)).warnings,
    ...(await loadServices(project)).warnings,
    ...(await loadInstalled(project)).warnings,
    ...context.graph.warnings,
  ];
  const blindSpots = [
    ...(await repositoryBlindSpots(project)),
    ...(await mapBlindSpots(project)),
    ...(followsRequests ? await requestBlindSpots(project) : []),
  ];
  return masked({
    name: context.survey.units.find((unit) => unit.folder === '' && unit.name)?.name ?? null,
    focus: focus ?? null,
    path: folder,
    claims,
    first: firstToFix(claims),
    evidence: ledger.evidence(),
    findings,
    openQuestions: questions.map(({ text }) => text),
    questions,
    blindSpots: blindSpots.filter(({ path }) => !path || context.isAsked(path)),
    coverage,
    covered: [
      ...whatWasRead(context, warnings),
      ...coverageSentences(coverage),
      ...(followsRequests ? [HOW_FAR_INPUT_GOES] : []),
      ...(accepted > 0 ? [`Accepted in the config: ${count(accepted, 'risk')}.`] : []),
    ],
    dependencies: focus === 'skill' ? [] : await listDependencies(context),
    charts: await chartsOf(context),
    warnings,
  });
}

const HOW_FAR_INPUT_GOES =
  "A request's input is followed across calls, but not through a database, a queue, a bundle or a browser's code, nor past a check. No finding does not mean that the code is safe.";

async function requestBlindSpots(project: Project): Promise<BlindSpot[]> {
  const { gaps } = await loadFlows(project);
  return gaps.slice(0, 1).map((place) => ({
    reason: `A request's way through ${count(gaps.length, 'function')} was too long to follow to its end.`,
    hint: 'Read what they call.',
    ...place,
  }));
}

function whatWasRead({ graph, product, isAsked }: AuditContext, warnings: Warning[]): string[] {
  const [own, all, skipped] = [product, graph.sources.files, graph.sources.skipped].map(
    (paths) => [...paths.keys()].filter(isAsked).length,
  ) as [number, number, number];
  const unread = sortedUnique(
    warnings.flatMap(({ path, routine }) => (path && !routine && isAsked(path) ? path : [])),
  );
  return [
    `${count(own, 'source file')} of the product. ${count(all - own, 'file')} of tests, examples, docs and tooling counted only as its users.`,
    `The last ${AUDIT_DAYS} days of history for churn, fixes and authors.`,
    skipped > 0 && `Left out as generated, vendored or excluded: ${count(skipped, 'file')}.`,
    unread.length > 0 && `Not read or resolved in full: ${someOf(unread, 5)}.`,
    ...warnings.map(({ path, routine, message }) => !path && !routine && message),
  ].filter((sentence) => sentence !== false);
}
