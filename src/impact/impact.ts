import { compareText } from '../base/collections.ts';
import type { BlindSpot } from '../base/findings.ts';
import { displayFolder } from '../base/paths.ts';
import { loadBackground } from '../change/background.ts';
import type { Change } from '../change/change.ts';
import { findEdits } from '../change/edits.ts';
import { plainSpot } from '../code/blind-spots/wording.ts';
import { type Graph, loadGraph } from '../code/graph/graph.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadTests } from '../code/testing/tests.ts';
import type { Hotspot } from '../history/hotspots.ts';
import { installerOf } from '../plugins/ecosystems/all.ts';
import { cannotAffectCode, isReleaseChore } from '../plugins/file-roles.ts';
import { dialectOf, lacksImports, languageNameOf } from '../plugins/languages/all.ts';
import type { StoredRecording } from '../recording/store.ts';
import { type Reached, reachedOfApplication } from './application/reached.ts';
import { type ChangedFile, describeChange } from './changed-file.ts';
import type { Contract } from './contracts/contract.ts';
import { findContracts } from './contracts/contracts.ts';
import { type Dependent, dependentsOf } from './dependents.ts';
import { narrowByMethods } from './narrow.ts';
import { findOwners, type Owner } from './people.ts';
import { followChange } from './reach.ts';
import { readingOrder } from './reading-order.ts';
import type { RecordingUsed } from './recorded/summary.ts';
import type { BroadChange } from './settings/settings.ts';
import { describeSetting } from './settings/settings.ts';
import { findUpgrades } from './settings/upgrades.ts';
import { answerByCode } from './tests/answer.ts';
import type { SelectedTest } from './tests/select.ts';
import { selectTests } from './tests/select.ts';
import { testOfSnapshot } from './tests/snapshots.ts';
import { withTextReaders } from './tests/text-readers.ts';
import { type Untested, untestedExports } from './untested.ts';

export interface Impact extends Reached {
  changed: ChangedFile[];
  dependents: Dependent[];
  contracts: Contract[];
  tests: SelectedTest[];
  /** Absent where the tests are picked from the code alone. */
  recording?: RecordingUsed;
  /** Changed exports that no test reaches. */
  untested: Untested[];
  /** Where `dependents` and `tests` may lack something. */
  blindSpots: BlindSpot[];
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

export interface Method {
  /** Ask the type checker for the callers of changed members. */
  precise?: boolean | undefined;
  /** Also select every test that cannot be ruled out. */
  safe?: boolean | undefined;
  recording?: StoredRecording | undefined;
}

export async function mapImpact(change: Change, method: Method): Promise<Impact> {
  const { head } = change;
  const base = await change.base();
  const [files, graph, background, upgrades, { files: testFiles }] = await Promise.all([
    change.files().then((all) => findEdits(change, all)),
    loadGraph(head),
    loadBackground(base),
    findUpgrades(change),
    loadTests(head),
  ]);
  const wide = await followChange(change, files, {
    upgrades: upgrades.flatMap(({ edges }) => edges),
    precise: method.precise ?? false,
  });
  const widely = await selectTests(change, wide, upgrades);
  const narrow = await narrowByMethods(change, wide, widely, upgrades);
  const { reach, settings } = narrow;
  const { steps, links } = reach;

  const changed = files.map((file) => describeChange(file, graph));
  const inEarnest = new Set(
    changed.filter(({ effect }) => effect !== 'none').map(({ path }) => path),
  );
  const isShown = (path: string): boolean =>
    !inEarnest.has(path) && head.snapshot.entries.has(path) && !graph.sources.skipReason(path);
  const dependents = dependentsOf(
    steps.filter(({ path }) => isShown(path)),
    (path) => links.symbolsOf(path)?.opaque,
  );
  const isSetting = (path: string): boolean => settings.some((setting) => setting.path === path);
  const { tsconfigs } = await loadResolver(head);
  const isFollowed = (path: string): boolean =>
    (dialectOf(path) !== undefined && !lacksImports(languageNameOf(path))) ||
    testFiles.has(path) ||
    reach.incoming.edgesInto(path).length > 0 ||
    isSetting(path) ||
    installerOf(path) !== undefined ||
    tsconfigs.inputs.includes(path) ||
    path.endsWith('.snap') ||
    testOfSnapshot(path, testFiles) !== undefined;
  const followed = { wide: { reach: wide, ...widely }, narrow, upgrades };
  const { safe = false, recording: stored } = method;
  const { tests, blindSpots, recording, wasRun } = stored
    ? await (await import('./recorded/answer.ts')).answerByRecording(change, followed, stored, safe)
    : await answerByCode(change, followed, safe);

  return {
    changed,
    ...(await reachedOfApplication(change, reach)),
    dependents,
    contracts: await findContracts(
      change,
      files.filter(({ path }) => !testFiles.has(path)),
      links,
    ),
    tests: (await withTextReaders(change, wide, tests)).map((test) =>
      recording ? { evidence: 'code', ...test } : test,
    ),
    ...(recording && { recording }),
    untested: untestedExports(
      files,
      steps,
      (path) => testFiles.has(path) || isSetting(path),
    ).filter((item) => !wasRun?.(item)),
    blindSpots: blindSpots.map(plainSpot),
    packages: affectedPackages(graph, [
      ...[...inEarnest].map((path) => ({ path, distance: 0 })),
      ...dependents,
    ]),
    broad: settings.map(describeSetting),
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
