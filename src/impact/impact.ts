import { compareText, sortedUnique } from '../base/collections.ts';
import { isReleaseChore, isTestCode } from '../base/file-roles.ts';
import { displayFolder } from '../base/paths.ts';
import type { Change } from '../change/change.ts';
import type { FileChange } from '../git/repository.ts';
import { allEdges, type Graph, loadGraph } from '../graph/graph.ts';
import { loadSymbols } from '../graph/symbols.ts';
import { loadBackground } from '../history/background.ts';
import type { Hotspot } from '../history/hotspots.ts';
import { dialectOf } from '../languages/dialects.ts';
import { EFFECTS } from '../languages/symbols.ts';
import { type Contract, findContracts } from './contracts.ts';
import { type Dependent, dependentsOf, symbolName } from './dependents.ts';
import { type FileEdits, findEdits, fingerprintOf } from './edits.ts';
import { fileReach, importersByFile, linksOf } from './links.ts';
import { memberEdits } from './members.ts';
import { loadOffers } from './offered-names.ts';
import { findOwners, type Owner } from './people.ts';
import { refineByMembers } from './precise.ts';
import { readingOrder } from './reading-order.ts';
import { findRerouted } from './rerouted.ts';
import { seedsOfFile, seedsOfRerouted } from './seeds.ts';
import { type SelectedTest, selectTests } from './select-tests.ts';
import { type BroadChange, findSettings } from './settings.ts';
import { leadingTo, type Step, spread } from './spread.ts';
import { testFiles } from './tests.ts';

export interface ChangedFile {
  path: string;
  status: FileChange['status'];
  oldPath?: string;
  /** The declarations and exports that changed. */
  symbols: string[];
  /** As `Class.member`. */
  members: string[];
  /** `none` for comments, formatting and pure moves. */
  effect: 'runtime' | 'type' | 'none';
  /** Why all of it counts as changed. */
  wholeFile?: string;
}

export interface Impact {
  changed: ChangedFile[];
  dependents: Dependent[];
  contracts: Contract[];
  tests: SelectedTest[];
  /** Changed exports that no test reaches. */
  untested: { path: string; symbol: string; line: number }[];
  /** `distance` is 0 for a package with a changed file. */
  packages: { name: string; path: string; distance: number }[];
  broad: BroadChange[];
  /** Changed files that are not source, not imported and no known setting. What they affect is unknown. */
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
  const edges = allEdges(graph);
  const incoming = importersByFile([...edges, ...rerouted.lost]);
  const elsewhere = [...rerouted.lost, ...rerouted.gained];
  const ownSeeds = files.flatMap((file) => seedsOfFile(file, offers));
  const inReach = fileReach(incoming, [...ownSeeds.map(({ path }) => path), ...elsewhere.map(({ from }) => from)]);
  const links = linksOf(incoming, await loadSymbols(head, inReach));

  const seeds = [...ownSeeds, ...elsewhere.flatMap((edge) => seedsOfRerouted(edge, links))];
  const steps = spread(links, precise ? await refineByMembers(head, files, seeds, { links, edges, incoming }) : seeds);

  const changed = files.map((file) => describeChange(file, graph));
  const inEarnest = new Set(changed.filter(({ effect }) => effect !== 'none').map(({ path }) => path));
  const running = new Set(steps.filter(({ wave }) => wave === 'runtime').map(({ path }) => path));
  const settings = await findSettings(change, (path) => inEarnest.has(path) || running.has(path));
  const tests = testFiles(graph);
  const outside = steps.filter(({ path }) => !inEarnest.has(path) && graph.sources.files.has(path));
  const dependents = dependentsOf(outside, (path) => links.symbolsOf(path)?.opaque === true);
  const isSetting = (path: string): boolean => settings.some((setting) => setting.path === path);
  const isFollowed = (path: string): boolean =>
    Boolean(dialectOf(path)) || incoming.has(path) || isSetting(path) || /(^|\/)package\.json$|\.snap$/.test(path);

  return {
    changed,
    dependents,
    contracts: findContracts(
      files.filter(({ path }) => !tests.has(path)),
      links,
      offers,
      new Set(files.map(({ path }) => path)),
    ),
    tests: selectTests(tests, { files, steps, settings, incoming }),
    untested: untestedExports(files, steps, (path) => tests.has(path) || isSetting(path)),
    packages: affectedPackages(graph, [...[...inEarnest].map((path) => ({ path, distance: 0 })), ...dependents]),
    broad: settings.map(({ covers: _, ...setting }) => setting),
    unfollowed: [...inEarnest].filter((path) => !isFollowed(path) && !isReleaseChore(path)),
    hotspots: background.hotspots.flatMap((hotspot, at) => {
      const file = files.find(({ path, oldPath }) => (oldPath ?? path) === hotspot.path && inEarnest.has(path));
      return file ? [{ ...hotspot, path: file.path, rank: at + 1 }] : [];
    }),
    owners: await findOwners(base, files, background),
    readingOrder: readingOrder(files, graph),
    history: { complete: background.cutOff === undefined },
  };
}

function describeChange(file: FileEdits, { sources }: Graph): ChangedFile {
  const { path, status, oldPath, edits, edited } = file;
  const waves = edits?.flatMap((edit) => edit.waves);
  const hasEffects =
    edits?.some(({ name, waves }) => name === EFFECTS && waves.includes('runtime')) &&
    status !== 'added' &&
    !isTestCode(path);
  const unreadable = sources.skipReason(path) ? `it is ${sources.skipReason(path)}` : 'it could not be parsed';
  const wholeFile = hasEffects
    ? 'code that runs as it loads changed'
    : !edits && edited && dialectOf(path)
      ? unreadable
      : undefined;
  const runs = waves ? waves.includes('runtime') || status === 'deleted' : edited;
  return {
    path,
    status,
    ...(oldPath && { oldPath }),
    symbols: sortedUnique(edits?.flatMap(({ name }) => symbolName(name) ?? []) ?? []),
    members: memberEdits(file).flatMap(({ owner, member }) => (member === '' ? [] : [`${owner}.${member}`])),
    effect: runs ? 'runtime' : edits?.length ? 'type' : 'none',
    ...(wholeFile && { wholeFile }),
  };
}

function untestedExports(
  files: readonly FileEdits[],
  steps: readonly Step[],
  isTest: (path: string) => boolean,
): Impact['untested'] {
  const tested = leadingTo(steps.filter(({ path, wave }) => wave === 'runtime' && isTest(path)));
  // A member's callers start at a step of their own, named `Class.member`.
  const testedNames = new Set(
    [...tested]
      .filter(({ wave }) => wave === 'runtime')
      .map(({ path, name }) => `${path}\0${name.replace(/^(?!exports\.)([^.]+)\..*/, '$1')}`),
  );
  return files.flatMap(({ path, after, edits }) =>
    (isTestCode(path) ? [] : (after?.symbols.exports ?? [])).flatMap(({ name, target }) => {
      const edit = edits?.find(
        (item) => item.kind === 'declaration' && item.name === target.name && item.waves.includes('runtime'),
      );
      const isUntested =
        edit &&
        !target.specifier &&
        fingerprintOf(after, edit.name)?.runtime &&
        !testedNames.has(`${path}\0${edit.name}`);
      return isUntested ? [{ path, symbol: name, line: edit.line }] : [];
    }),
  );
}

function affectedPackages(
  { packages }: Graph,
  nearestFirst: readonly { path: string; distance: number }[],
): Impact['packages'] {
  const affected = new Map<string, Impact['packages'][number]>();
  for (const { path, distance } of nearestFirst) {
    const owner = packages.ownerOf(path);
    if (owner && !affected.has(owner.folder))
      affected.set(owner.folder, { name: owner.label, path: displayFolder(owner.folder), distance });
  }
  return [...affected.values()].sort((a, b) => a.distance - b.distance || compareText(a.name, b.name));
}
