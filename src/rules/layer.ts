import type { NonEmpty } from '../base/collections.ts';
import { groupBy } from '../base/collections.ts';
import { edgeAges, newestOf } from '../change/edge-age.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Violation } from '../code/graph/layers.ts';
import { emptyLayerWarnings, findViolations, violationTest } from '../code/graph/layers.ts';
import type { Problem, Rule, Suspect } from './rule.ts';
import { citeImport } from './shared/import-wording.ts';
import { risk } from './shared/risk.ts';

export const rule: Rule = {
  async suspects(change) {
    const { config } = change.head;
    const violations = findViolations(await loadGraph(change.head), config.layers);
    if (violations.length === 0) return [];
    const ageOf = await edgeAges(change);
    // Today's rules excuse what a new rule forbids, and the base's rules excuse what moved along
    // with its layer.
    const tests = [config, await change.baseConfig()].map(({ layers }) => violationTest(layers));
    const wasViolation = (old: Edge): boolean =>
      tests.some((violationAt) => violationAt(old) !== undefined);
    // A glob, or a module with a declaration file, makes several edges from one statement.
    const statements = groupBy(
      violations,
      ({ edge, to }) => `${edge.from}\0${edge.line}\0${to.name}`,
    );
    return [...statements.values()].map(
      (same): Suspect => ({
        age: newestOf(same.map(({ edge }) => ageOf(edge, wasViolation))),
        paths: filesOf(same),
        describe: () => problemOf(same[0]),
      }),
    );
  },

  warnings: async ({ head }) => emptyLayerWarnings(await loadGraph(head), head.config.layers),

  audit({ graph, project }) {
    const violations = findViolations(graph, project.config.layers);
    return [...groupBy(violations, ({ edge, to }) => `${edge.from}\0${to.name}`).values()].map(
      (same) => {
        const { edge, from, to } = same[0];
        const message = `${edge.from} is in the layer ${from.name}, which may not import ${to.name}.`;
        const evidence = same.map((violation) => citeImport(violation.edge));
        return risk(filesOf(same), message, evidence);
      },
    );
  },
};

function filesOf(ofOneImporter: NonEmpty<Violation>): string[] {
  return [ofOneImporter[0].edge.from, ...ofOneImporter.map(({ edge }) => edge.to)];
}

function problemOf({ edge, from, to }: Violation): Problem {
  const allowed =
    from.mayImport.length > 0 ? `only ${from.mayImport.join(', ')}` : 'no other layer';
  return {
    identity: [edge.from, edge.to],
    message: `${from.name} must not import ${to.name}: ${edge.from} → ${edge.to}`,
    evidence: [citeImport(edge)],
    hint: from.reason ?? `The layer ${from.name} may import ${allowed}.`,
  };
}
