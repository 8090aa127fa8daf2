import type { Acceptable, Finding, Warning } from '../base/findings.ts';
import { maskSecrets } from '../base/secrets.ts';
import { count } from '../base/wording.ts';
import { loadInstalled } from '../map/installed.ts';
import { loadUnits } from '../map/units.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import type { Project } from '../project/project.ts';
import { bySeverity } from '../rules/judge.ts';
import { acceptanceFinder } from '../rules/shared/accept.ts';
import { AUDIT_DAYS, type Context, loadContext } from '../rules/shared/audit-context.ts';
import { type Charts, chartsOf } from './charts.ts';
import { dependencyRisks, type ListedDependency, listDependencies } from './dependencies.ts';
import { fixesOnFixes, hiddenCoupling, silos, untestedHotspots } from './history-risks.ts';
import { capsules } from './sections/key-files.ts';
import { publicApi } from './sections/public-api.ts';
import { startup } from './sections/startup.ts';
import type { Proof, Statement } from './sections/statement.ts';
import { commands, summary } from './sections/summary.ts';
import { wiring } from './sections/wiring.ts';
import { securityRisks } from './security.ts';
import { bottlenecks, deadCode, denseMarks, importRisks } from './structure-risks.ts';

export type Focus = 'security' | 'architecture' | 'skill';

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

export interface Audit {
  name: string | null;
  focus: Focus | null;
  claims: Claim[];
  evidence: ({ id: string } & Proof)[];
  /** The risks once more, in the shape of `check`. */
  findings: Finding[];
  openQuestions: string[];
  covered: string[];
  dependencies: ListedDependency[];
  charts: Charts;
  warnings: Warning[];
}

type Part<Item> = (context: Context) => Item[] | Promise<Item[]>;

const STRUCTURE = { Summary: summary, 'Start-up': startup, 'Key files': capsules, Wiring: wiring };
const PLANS: Record<Focus | 'all', { sections: Record<string, Part<Statement>>; rules: Part<Acceptable>[] }> = {
  all: {
    sections: STRUCTURE,
    rules: [
      importRisks,
      bottlenecks,
      untestedHotspots,
      fixesOnFixes,
      dependencyRisks,
      hiddenCoupling,
      silos,
      deadCode,
      denseMarks,
    ],
  },
  architecture: { sections: STRUCTURE, rules: [importRisks, bottlenecks, hiddenCoupling] },
  security: { sections: { Summary: summary }, rules: [securityRisks] },
  skill: { sections: { Commands: commands, 'Start-up': startup, 'Public API': publicApi }, rules: [] },
};

/** Masks every text of a result, since any may quote the repository. */
function masked<Value>(value: Value): Value {
  return JSON.parse(
    JSON.stringify(value, (key, item) => (typeof item === 'string' && key !== 'path' ? maskSecrets('', item) : item)),
  );
}

export async function runAudit(project: Project, focus: Focus | undefined, online: boolean): Promise<Audit> {
  const context = await loadContext(project);
  const { sections, rules } = PLANS[focus ?? 'all'];
  const reasonFor = acceptanceFinder(project.config.accept);
  const found: Acceptable[] = online ? await (await import('./online.ts')).onlineRisks(context) : [];
  for (const rule of rules) found.push(...(await rule(context)));
  const findings = found
    .filter(({ rule, paths }) => reasonFor(rule, paths) === undefined)
    .map(({ paths: _, ...finding }) => finding)
    .sort(bySeverity);

  const ledger = new Map<string, Audit['evidence'][number]>();
  const idOf = (proof: Proof): string => {
    const key = JSON.stringify(proof);
    const entry = ledger.get(key) ?? { id: `E${ledger.size + 1}`, ...proof };
    ledger.set(key, entry);
    return entry.id;
  };
  const claims: Claim[] = [];
  const claim = (section: string, { text, proofs }: Statement, rating = {}): void => {
    if (proofs.length > 0)
      claims.push({ id: `C${claims.length + 1}`, section, text, evidence: [...new Set(proofs.map(idOf))], ...rating });
  };
  for (const [section, part] of Object.entries(sections))
    for (const statement of await part(context)) claim(section, statement);
  for (const { rule, severity, message, hint, evidence } of findings) {
    claim(
      'Risks',
      {
        text: hint ? `${message}. ${hint}` : message,
        proofs: evidence.map((item) => ({
          detail: 'commit' in item ? `counts toward ${rule}` : `the place of ${rule}`,
          ...item,
        })),
      },
      { rule, severity },
    );
  }

  const { graph, product, survey } = context;
  return masked({
    name: survey.units.find(({ folder, name }) => folder === '' && name)?.name ?? null,
    focus: focus ?? null,
    claims,
    evidence: [...ledger.values()],
    findings,
    openQuestions: openQuestions(context, focus, online, claims),
    covered: [
      `${count(product.size, 'source file')} of the product. ${count(graph.sources.files.size - product.size, 'file')} of tests, examples, docs and tooling counted only as its users.`,
      `The last ${AUDIT_DAYS} days of history for churn, fixes and authors.`,
      ...(graph.sources.skipped.size > 0
        ? [`Left out as generated, vendored or excluded: ${count(graph.sources.skipped.size, 'file')}.`]
        : []),
      ...(found.length > findings.length
        ? [`Accepted in the config: ${count(found.length - findings.length, 'risk')}.`]
        : []),
    ],
    dependencies: focus === 'skill' ? [] : await listDependencies(context),
    charts: chartsOf(context),
    warnings: [...(await loadUnits(project)).warnings, ...(await loadInstalled(project)).warnings, ...graph.warnings],
  });
}

function openQuestions(
  { graph, product, survey, isHistoryComplete }: Context,
  focus: Focus | undefined,
  online: boolean,
  claims: Claim[],
): string[] {
  const unresolved = graph.unresolved.filter(({ from }) => product.has(from)).length;
  const computed = [...product].reduce(
    (sum, path) => sum + (graph.sources.files.get(path)?.computedImports.length ?? 0),
    0,
  );
  const hasOthers = survey.units.some(({ ecosystem, isProduct }) => isProduct && ecosystem !== npm);
  return [
    focus !== 'skill' &&
      !claims.some(({ text }) => text.startsWith('It describes')) &&
      'What is it for? No manifest or README says so in a sentence.',
    survey.entryPoints.length === 0 && 'Where does it start? No entry point was recognised.',
    survey.tests.length === 0 && 'How is it tested? No test files were found.',
    unresolved + computed > 0 &&
      `What else does it load? Imports that did not resolve or are computed: ${unresolved + computed}.`,
    !isHistoryComplete && 'What does the full history show? It is cut off in this clone.',
    !focus && hasOthers && 'Are the dependencies outside npm all declared and used? That was not checked.',
    focus !== 'skill' && !online && 'Do dependencies have advisories? That needs --online.',
    focus === 'security' && 'Does input reach these calls across functions? This triage follows it within one.',
  ].filter((question) => question !== false);
}
