import { compareText } from '../base/collections.ts';
import { displayFolder } from '../base/paths.ts';
import { loadBackground } from '../change/background.ts';
import type { Change } from '../change/change.ts';
import { findEdits } from '../change/edits.ts';
import { allEdges, type Graph, loadGraph } from '../code/graph/graph.ts';
import { incomingOf, linksOf } from '../code/links.ts';
import { loadOffers } from '../code/offered-names.ts';
import { loadSymbols } from '../code/symbols.ts';
import { loadTests } from '../code/testing/tests.ts';
import { loadTies } from '../code/ties/all.ts';
import type { Hotspot } from '../history/hotspots.ts';
import { cannotAffectCode, isReleaseChore } from '../plugins/file-roles.ts';
import { dialectOf, lacksImports, languageNameOf } from '../plugins/languages/all.ts';
import { type ChangedFile, describeChange } from './changed-file.ts';
import type { Contract } from './contracts/contract.ts';
import { findContracts } from './contracts/contracts.ts';
import { type Dependent, dependentsOf } from './dependents.ts';
import { findOwners, type Owner } from './people.ts';
import { refineByMembers } from './precise.ts';
import { readingOrder } from './reading-order.ts';
import { findRerouted } from './rerouted.ts';
import { seedsOfFile, seedsOfRerouted } from './seeds.ts';
import { type SelectedTest, selectTests } from './select-tests.ts';
import { type BroadChange, findSettings } from './settings.ts';
import { spread } from './spread.ts';
import { type Untested, untestedExports } from './untested.ts';

export interface Impact {
  changed: ChangedFile[];
  dependents: Dependent[];
  contracts: Contract[];
  tests: SelectedTest[];
  /** Changed exports that no test reaches. */
  untested: Untested[];
  /** `distance` is 0 for a package with a changed file. */
  packages: { name: string; path: string; distance: number }[];
  broad: BroadChange[];
  /**
   * Changed files that no import that we read leads to, and that are no known setting. What they
   * affect is unknown.
   */
  unfollowed: string[];
  /** The changed files that are among the base's top ten. */
  hotspots: (Hotspot & { rank: number })[];
  owners: Owner[];
  readingOrder: string[];
  history: { complete: boolean };
}

export async function mapImpact(change: Change, precise: boolean): Promise<Impact> {
  const { head } = change;
  const base = await change.base();
  const [files, graph, rerouted, background, before, after] = await Promise.all([
    change.files().then((all) => findEdits(change, all)),
    loadGraph(head),
    findRerouted(change),
    loadBackground(base),
    loadOffers(base),
    loadOffers(head),
  ]);
  const offers = { before, after };
  const elsewhere = [...rerouted.lost, ...rerouted.gained];
  const incoming = incomingOf(graph, [...rerouted.lost, ...(await loadTies(head))]);
  const ownSeeds = files.flatMap((file) => seedsOfFile(file, offers));
  const inReach = incoming.reachOf([
    ...ownSeeds.map(({ path }) => path),
    ...elsewhere.map(({ from }) => from),
  ]);
  const links = linksOf(incoming, await loadSymbols(head, inReach));

  const seeds = [...ownSeeds, ...elsewhere.flatMap((edge) => seedsOfRerouted(edge, links))];
  const steps = spread(
    links,
    precise
      ? await refineByMembers(head, files, seeds, { links, edges: allEdges(graph), incoming })
      : seeds,
  );

  const changed = files.map((file) => describeChange(file, graph));
  const inEarnest = new Set(
    changed.filter(({ effect }) => effect !== 'none').map(({ path }) => path),
  );
  const running = new Set(steps.filter(({ wave }) => wave === 'runtime').map(({ path }) => path));
  const { files: tests } = await loadTests(head);
  const settings = await findSettings(change, (path) => inEarnest.has(path) || running.has(path));
  const outside = steps.filter(
    ({ path }) =>
      !inEarnest.has(path) && !graph.sources.skipReason(path) && head.snapshot.entries.has(path),
  );
  const dependents = dependentsOf(outside, (path) => links.symbolsOf(path)?.opaque);
  const isSetting = (path: string): boolean => settings.some((setting) => setting.path === path);
  const isFollowed = (path: string): boolean =>
    (dialectOf(path) !== undefined && !lacksImports(languageNameOf(path))) ||
    tests.has(path) ||
    incoming.edgesInto(path).length > 0 ||
    isSetting(path) ||
    /(^|\/)package\.json$|\.snap$/.test(path);

  return {
    changed,
    dependents,
    contracts: await findContracts(
      change,
      files.filter(({ path }) => !tests.has(path)),
      links,
    ),
    tests: selectTests(tests, { files, steps, settings, incoming }),
    untested: untestedExports(files, steps, (path) => tests.has(path) || isSetting(path)),
    packages: affectedPackages(graph, [
      ...[...inEarnest].map((path) => ({ path, distance: 0 })),
      ...dependents,
    ]),
    broad: settings.map(({ covers: _, ...setting }) => setting),
    unfollowed: [...inEarnest].filter(
      (path) => !isFollowed(path) && !isReleaseChore(path) && !cannotAffectCode(path),
    ),
    hotspots: background.hotspots.flatMap((hotspot, at) => {
      const file = files.find(
        ({ path, oldPath }) => (oldPath ?? path) === hotspot.path && inEarnest.has(path),
      );
      return file ? [{ ...hotspot, path: file.path, rank: at + 1 }] : [];
    }),
    owners: await findOwners(base, files, background),
    readingOrder: readingOrder(files, graph),
    history: { complete: background.cutOff === undefined },
  };
}

function affectedPackages(
  { packages }: Graph,
  nearestFirst: readonly { path: string; distance: number }[],
): Impact['packages'] {
  const affected = new Map<string, Impact['packages'][number]>();
  for (const { path, distance } of nearestFirst) {
    const owner = packages.ownerOf(path);
    if (owner && !affected.has(owner.folder))
      affected.set(owner.folder, {
        name: owner.label,
        path: displayFolder(owner.folder),
        distance,
      });
  }
  return [...affected.values()].sort(
    (a, b) => a.distance - b.distance || compareText(a.name, b.name),
  );
}
