import { groupBy, once } from '../base/collections.ts';
import type { Finding, Severity } from '../base/findings.ts';
import { fingerprintFor } from '../base/hash.ts';
import type { Change } from '../change/change.ts';
import { type Age, edgeAges } from '../change/edge-age.ts';
import type { Edge } from '../code/graph/edges.ts';
import {
  describeCycle,
  describePackageCycle,
  fileGroups,
  isWithinUnit,
  packageGroups,
  packagePaths,
} from '../code/graph/file-cycles.ts';
import { type Graph, loadGraph } from '../code/graph/graph.ts';
import { findViolations, violationTest } from '../code/graph/layers.ts';
import { isFixture } from '../plugins/file-roles.ts';
import { acceptanceFinder } from '../rules/shared/accept.ts';
import { citeImport, cycleFinding, packageCycleFinding, type Unrated } from '../rules/shared/cycle-findings.ts';

export interface ImportVerdict {
  findings: Finding[];
  accepted: (Unrated & { reason: string })[];
  /** How many findings of each rule the base already had. */
  existing: Record<string, number>;
}

/** Something wrong with the head's imports, before it is known whether it counts. */
interface Suspect {
  age: Age;
  /** What an entry of `accept` has to cover. */
  paths: string[];
  severity: Severity;
  rule: string;
  describe(): Unrated;
}

/** The base is read only if the head has something to ask about. */
type Rule = (graph: Graph, change: Change, ages: () => ReturnType<typeof edgeAges>) => Promise<Suspect[]>;

const isLoad = ({ kind }: Edge): boolean => kind === 'load';

function worstOf(ages: Age[]): Age {
  return ages.includes('new') ? 'new' : ages.includes('unknown') ? 'unknown' : 'old';
}

const cycles: Rule = async (graph, _, ages) => {
  const groups = fileGroups(graph);
  if (groups.length === 0) return [];
  const ageOf = await ages();
  return groups.map((group) => {
    const linkAges = group.links.map((edge) => (isWithinUnit(edge) ? 'old' : ageOf(edge, isLoad)));
    const added = group.links.filter((_, at) => linkAges[at] === 'new');
    const describe = (): Unrated =>
      cycleFinding(describeCycle(group, added.length > 0 ? added : undefined), new Set(added));
    // A loop among fixtures is there to be tested, so only --all counts it.
    return {
      rule: 'cycle',
      age: group.members.every(isFixture) ? 'old' : worstOf(linkAges),
      paths: group.members,
      severity: 'error',
      describe,
    };
  });
};

/** Only advises: such packages load well, though they cannot be built in order. */
const packageCycles: Rule = async (graph, _, ages) => {
  const groups = packageGroups(graph);
  if (groups.length === 0) return [];
  const ageOf = await ages();
  return groups.map((group) => {
    const added = group.links.filter(({ imports }) => imports.every((edge) => ageOf(edge, isLoad) === 'new'));
    const describe = (): Unrated =>
      packageCycleFinding(describePackageCycle(group, added.length > 0 ? added : undefined));
    const age = added.length > 0 ? 'new' : 'old';
    return { rule: 'package-cycle', age, paths: packagePaths(graph, group.members), severity: 'warning', describe };
  });
};

const layers: Rule = async (graph, change, ages) => {
  const violations = findViolations(graph, change.head.config.layers);
  if (violations.length === 0) return [];
  const ageOf = await ages();
  // Today's rules excuse what a new rule forbids, and the base's rules excuse what moved along with its layer.
  const tests = [change.head.config, await change.baseConfig()].map((config) => violationTest(config.layers));
  const wasViolation = (old: Edge): boolean => tests.some((violationAt) => violationAt(old) !== undefined);
  // A glob, or a module with a declaration file, makes several edges from one statement.
  const statements = groupBy(violations, ({ edge, to }) => `${edge.from}\0${edge.line}\0${to.name}`);
  return [...statements.values()].map((same) => {
    const { edge, from, to } = same[0] as (typeof same)[number];
    const allowed =
      from.mayImport.length > 0 ? `may import only ${from.mayImport.join(', ')}` : 'may import no other layer';
    const describe = (): Unrated => ({
      rule: 'layer',
      fingerprint: fingerprintFor('layer', edge.from, edge.to),
      message: `${from.name} must not import ${to.name}: ${edge.from} → ${edge.to}`,
      evidence: [citeImport(edge)],
      hint: from.reason ?? `The layer ${from.name} ${allowed}.`,
    });
    const age = worstOf(same.map((violation) => ageOf(violation.edge, wasViolation)));
    return {
      rule: 'layer',
      age,
      paths: [edge.from, ...same.map((violation) => violation.edge.to)],
      severity: 'error',
      describe,
    };
  });
};

/** Cycles and layer violations that the change brought, or with `all` every one. */
export async function judgeImports(change: Change, all: boolean): Promise<ImportVerdict> {
  const graph = await loadGraph(change.head);
  const ages = once(() => edgeAges(change));
  const reasonFor = acceptanceFinder(change.head.config.accept);
  const doubt = change.baseline.doubt ?? 'A file of the base could not be read in full.';
  const verdict: ImportVerdict = { findings: [], accepted: [], existing: {} };
  for (const rule of [cycles, layers, packageCycles]) {
    for (const { age, paths, severity, describe, rule: name } of await rule(graph, change, ages)) {
      const reason = reasonFor(name, paths);
      if (reason !== undefined) verdict.accepted.push({ ...describe(), reason });
      else if (age === 'new' || all) verdict.findings.push(rated(describe(), severity));
      else if (age === 'unknown')
        verdict.findings.push({ ...rated(describe(), 'warning'), hint: `It is unknown whether this is new. ${doubt}` });
      else verdict.existing[name] = (verdict.existing[name] ?? 0) + 1;
    }
  }
  return verdict;
}

function rated({ rule, ...rest }: Unrated, severity: Severity): Finding {
  return { rule, severity, ...rest };
}
