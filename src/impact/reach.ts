import { memoize } from '../base/collections.ts';
import type { Change } from '../change/change.ts';
import type { FileEdits } from '../change/edits.ts';
import type { Edge } from '../code/graph/edges.ts';
import { allEdges, loadGraph } from '../code/graph/graph.ts';
import { type Incoming, incomingOf, type Links, linksOf } from '../code/links.ts';
import { loadOffers } from '../code/offered-names.ts';
import { loadSymbols } from '../code/symbols.ts';
import { fixtureEdges } from '../code/testing/fixture-edges.ts';
import { loadTests } from '../code/testing/tests.ts';
import { loadTies } from '../code/ties/all.ts';
import { loadBundledDataTies } from '../code/ties/bundled-data.ts';
import { loadCommandTies } from '../code/ties/commands.ts';
import { loadFixtureFolderTies } from '../code/ties/fixture-folders.ts';
import { loadNamedFileTies } from '../code/ties/named-files.ts';
import { isFixture, isTestCode } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { interfaceCallers } from './interface-callers.ts';
import { loadListedRequireTest } from './listed-requires.ts';
import { refineByMembers } from './precise.ts';
import { findRerouted } from './rerouted.ts';
import { seedsOfFile, seedsOfRerouted } from './seeds.ts';
import { spread } from './spread.ts';
import type { Seed, Step } from './step.ts';
import { testOfSnapshot } from './tests/snapshots.ts';

/** Where a change gets to. */
export interface Reach {
  files: FileEdits[];
  seeds: Seed[];
  /** In the order in which they were reached. */
  steps: Step[];
  links: Links;
  incoming: Incoming;
  /** The imports that only the base could follow. */
  lost: Edge[];
  /** Whether an import merely loads a file for others. Only `safe` follows it. */
  isOnlyListed(edge: Edge): boolean;
}

/**
 * Follows the edits of files, and the new versions of the packages in `upgrades`. A changed method
 * reaches every user of its class here.
 */
export async function followChange(
  change: Change,
  files: FileEdits[],
  { upgrades, precise }: { upgrades: readonly Edge[]; precise: boolean },
): Promise<Reach> {
  const { head } = change;
  const [graph, { lost, gained }, before, after, ties] = await Promise.all([
    loadGraph(head),
    findRerouted(change),
    change.base().then(loadOffers),
    loadOffers(head),
    findTies(head, files),
  ]);
  const elsewhere = [...lost, ...gained, ...upgrades];
  const incoming = incomingOf(graph, [...lost, ...ties]);
  const ownSeeds = files.flatMap((file) => seedsOfFile(file, { before, after }));
  const inReach = incoming.reachOf([
    ...ownSeeds.map(({ path }) => path),
    ...elsewhere.map(({ from }) => from),
  ]);
  const isOnlyListed = await loadListedRequireTest(
    head,
    incoming,
    ownSeeds.map(({ path }) => path),
  );
  const followed: Incoming = {
    ...incoming,
    edgesInto: memoize((path: string) =>
      incoming.edgesInto(path).filter((edge) => !isOnlyListed(edge)),
    ),
  };
  const links = linksOf(followed, await loadSymbols(head, inReach));
  const plain = [...ownSeeds, ...elsewhere.flatMap((edge) => seedsOfRerouted(edge, links))];
  const refined = precise
    ? await refineByMembers(head, files, plain, { links, edges: allEdges(graph), incoming })
    : plain;
  const seeds = [...refined, ...(await interfaceCallers(head, files, incoming))];
  return { files, seeds, steps: spread(links, seeds), links, incoming, lost, isOnlyListed };
}

async function findTies(head: Project, files: readonly FileEdits[]): Promise<Edge[]> {
  const gone = files.flatMap(({ status, path, oldPath }) =>
    status === 'deleted' ? path : (oldPath ?? []),
  );
  const [ties, named, commands, bundled, tests, { undeclared, sources }] = await Promise.all([
    loadTies(head),
    loadNamedFileTies(head, gone),
    loadCommandTies(head, gone),
    loadBundledDataTies(head, [...files.map(({ path }) => path), ...gone]),
    loadTests(head),
    loadGraph(head),
  ]);
  // Where only one file has the name, code has most likely put its folder on the search path.
  const likely = undeclared.flatMap(({ mayMean: [to, other], ...site }): Edge[] =>
    to && !other ? [{ ...site, to, kind: 'deferred', names: ['*'] }] : [],
  );
  const fixtures = [...new Set([...files.map(({ path }) => path), ...gone])].filter(
    (path) =>
      isTestCode(path) &&
      (isFixture(path) || !dialectOf(path)) &&
      !path.includes('__mocks__/') &&
      !tests.files.has(path) &&
      !testOfSnapshot(path, tests.files),
  );
  const byFolder = await loadFixtureFolderTies(head, fixtures);
  return [
    ...ties,
    ...named,
    ...commands,
    ...bundled,
    ...byFolder,
    ...likely,
    ...fixtureEdges(tests, sources.files.keys()),
  ];
}
