import type { Change } from '../change/change.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadEdgeFinder } from '../code/graph/edges.ts';
import { reachOf } from '../code/graph/importers.ts';
import { linksOf } from '../code/links.ts';
import { loadSymbols } from '../code/symbols.ts';
import { loadTests } from '../code/testing/tests.ts';
import { readTexts } from '../code/texts.ts';
import { isTemplate } from '../plugins/formats/template-files.ts';
import type { Project } from '../project/project.ts';
import { isInEarnest } from './ends.ts';
import type { FindCallers } from './methods.ts';
import { callersByName } from './methods.ts';
import type { Reach } from './reach.ts';
import type { Upgrade } from './settings/upgrades.ts';
import { spread } from './spread.ts';
import type { Step } from './step.ts';
import { type Selection, selectTests } from './tests/select.ts';

/**
 * Follows the change once more, where a method leads only to the code that names it. Something is
 * affected only if both ways get to it: it must hold an instance, and it must call the method.
 */
export async function narrowByMethods(
  change: Change,
  wide: Reach,
  widely: Selection,
  upgrades: readonly Upgrade[],
): Promise<Selection & { reach: Reach }> {
  if (wide.steps.every(({ method }) => method === undefined)) return { reach: wide, ...widely };
  const selected = new Set(widely.tests.map(({ path }) => path));
  const byName = await followMethods(change.head, wide, selected);
  const { tests, settings } = await selectTests(change, byName, upgrades);

  const holders = new Set(wide.steps.map(({ path }) => path));
  const knowsClass = ({ path, previous }: Step): boolean =>
    previous?.method !== undefined &&
    wide.incoming.edgesInto(previous.path).some(({ from }) => from === path);
  return {
    reach: {
      ...byName,
      steps: byName.steps.filter((step) => holders.has(step.path) || knowsClass(step)),
    },
    tests: tests.filter(({ path }) => selected.has(path)),
    settings: settings.filter(({ path }) => widely.settings.some((each) => each.path === path)),
  };
}

async function followMethods(head: Project, reach: Reach, tests: Iterable<string>): Promise<Reach> {
  const { steps, seeds, incoming } = reach;
  const [edgesOf, { setUp }] = await Promise.all([loadEdgeFinder(head), loadTests(head)]);
  const edgesFrom = (path: string): Edge[] => edgesOf(path).edges;
  const together = reachOf(
    (path) => edgesFrom(path).map(({ to }) => to),
    [...incoming.reachOf(steps.map(({ path }) => path)), ...tests, ...setUp.keys()],
  );
  const links = linksOf(
    { ...incoming, edgesInto: reach.links.importersOf },
    await loadSymbols(head, together),
  );
  const inCode = callersByName(links, together, edgesFrom);
  const inTemplates = await membersInTemplates(head);
  const callersOf: FindCallers = (path, owner, method) =>
    inTemplates.has(method) ? undefined : inCode(path, owner, method);
  return { ...reach, links, steps: spread(links, seeds, undefined, callersOf) };
}

/** Whoever renders a template may run these. */
async function membersInTemplates(project: Project): Promise<Set<string>> {
  const templates = [...project.snapshot.entries.keys()].filter(
    (path) => isTemplate(path) && isInEarnest(path),
  );
  const texts = await readTexts(project, templates);
  const code = [...texts.values()].flatMap(
    (text) => text.match(/(?:\{[{%]|<%)[^}%]{0,500}/g) ?? [],
  );
  return new Set(code.flatMap((piece) => piece.match(/(?<=\.)\w+/g) ?? []));
}
