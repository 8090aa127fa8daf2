import { displayFolder, folderOf } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import { isTestConfig } from '../../code/testing/set-up.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { isFolderSetUp } from '../../plugins/file-roles.ts';
import { ownValue, type Recording, TOP_LEVEL } from '../../recording/recording.ts';
import type { Reach } from '../reach.ts';
import type { Upgrade } from '../settings/upgrades.ts';
import { changedOnLoad } from '../tests/loaders.ts';
import { type SelectedTest, type Selection, selectTests } from '../tests/select.ts';
import { type ChangedFunctions, findChangedFunctions } from './changed-functions.ts';
import { type Drift, findDrift } from './drift.ts';
import { findFrontier, type Gate } from './frontier.ts';
import { type Known, openKnown } from './known.ts';
import { newWays } from './new-ways.ts';

export interface RecordedSelection {
  tests: SelectedTest[];
  /** The part of the change that the recording cannot see. */
  unseen: Reach;
  /** The tests of which it says all, and those among them for which that is certain. */
  covered: ReadonlySet<string>;
  proven: ReadonlySet<string>;
  gates: readonly Gate[];
  known: Known;
  changed: ReadonlyMap<string, ChangedFunctions>;
}

type Grounds = Omit<SelectedTest, 'path' | 'distance'>;

/** `byCode` is what reading the code selects. */
export async function selectByRecording(
  change: Change,
  recording: Recording,
  { reach, upgrades, byCode }: { reach: Reach; upgrades: readonly Upgrade[]; byCode: Selection },
): Promise<RecordedSelection> {
  const { head } = change;
  const changed = await findChangedFunctions(change, reach.files);
  const known = await openKnown(head, recording, reach.files, changed);
  const { files: suite } = await loadTests(head);
  const [{ gates, open }, drift] = await Promise.all([
    findFrontier(head, reach, known, changed),
    findDrift(change, reach, known),
  ]);
  const unseen = { ...reach, steps: open };
  const paths = known.testPaths;
  const positions = new Map(paths.map((path, at) => [path, at]));
  const seen = evidenceOfRecording(known, gates, unseen);
  const regardless = new Map(
    (await selectTests(change, unseen, upgrades)).tests.map((test) => [test.path, test]),
  );
  const detours = firstOfEachTest(newWays(drift, reach.steps, gates));

  /** Why the recording cannot speak for a test, whatever the change. */
  const whyUncovered = (at: number | undefined): string | undefined => {
    if (at === undefined) return 'it is not in the recording';
    const detour = detours.get(at);
    if (detour)
      return `${detour.path} has changed since the recording${detour.name ? `, at ${detour.name}` : ''}`;
    const { gap } = recording.tests[at] ?? {};
    return gap && `the recording has only a part of it (${gap})`;
  };
  /** A runner loads its config and its global set-up in a process that is not recorded. */
  const isSetUpUnseen = (test: string, at: number): boolean =>
    byCode.settings.some(
      ({ path, covered }) =>
        covered.has(test) && (isTestConfig(path) || !recordingHasSetUp(known, path, at)),
    );
  const pickOf = ({ path, reason }: SelectedTest): Grounds | undefined => {
    const at = positions.get(path);
    const own = regardless.get(path);
    if (own?.reason === 'changed') return { reason: 'changed', evidence: 'code' };
    const uncovered = whyUncovered(at);
    if (at !== undefined && seen.has(at)) return seen.get(at);
    if (uncovered || at === undefined) return { reason, evidence: 'code', detail: uncovered };
    if (!own && !isSetUpUnseen(path, at)) return undefined;
    return {
      reason: own?.reason ?? reason,
      evidence: 'code',
      detail: 'a recording cannot show this part of the change',
    };
  };

  const byBoth = byCode.tests.flatMap((test) => {
    const pick = pickOf(test);
    return pick ? { ...test, ...pick } : [];
  });
  const listed = new Set(byBoth.map(({ path }) => path));
  const distance = (byCode.tests.at(-1)?.distance ?? 0) + 1;
  const byRecordingAlone = paths.flatMap((path, at) => {
    const pick = seen.get(at);
    return pick && suite.has(path) && !listed.has(path) ? { path, distance, ...pick } : [];
  });
  const drifted = firstOfEachTest(drift);
  return {
    tests: [...byBoth, ...byRecordingAlone],
    unseen,
    covered: new Set(paths.filter((_, at) => whyUncovered(at) === undefined)),
    proven: new Set(
      paths.filter(
        (_, at) => !whyUncovered(at) && !drifted.has(at) && !recording.tests[at]?.sharesModules,
      ),
    ),
    gates,
    known,
    changed,
  };
}

/** pytest's conftest files run with their tests, even where their own calls are not seen. */
function recordingHasSetUp({ files }: Known, path: string, test: number): boolean {
  return (
    isFolderSetUp(path) || files.get(path)?.functions?.[TOP_LEVEL]?.ranBy.includes(test) === true
  );
}

/** By the position of each test that ran or read something of the change. */
function evidenceOfRecording(
  known: Known,
  gates: readonly Gate[],
  unseen: Reach,
): Map<number, Grounds> {
  const picks = new Map<number, Grounds>();
  const add = (tests: readonly number[] = [], reason: 'ran' | 'read', detail: string): void => {
    for (const at of tests)
      if (!picks.has(at)) picks.set(at, { reason, evidence: 'recording', detail });
  };
  for (const { path, name, line, recorded } of gates)
    add(recorded.ranBy, 'ran', `it ran ${name} (${path}:L${line})`);
  for (const { path, oldPath, status } of unseen.files) {
    add(known.files.get(path)?.readBy, 'read', `it read ${oldPath ?? path}`);
    // Whoever lists a folder may read a file that is newer than the recording.
    for (const folder of status === 'modified' && known.files.has(path)
      ? []
      : [path, oldPath ?? path].map(folderOf))
      add(
        ownValue(known.recording.folders, folder)?.listedBy,
        'read',
        `it listed ${displayFolder(folder)}`,
      );
  }
  // Where no import is known to lead to a file, only the recording can tell who loads it.
  const unimported = unseen.steps.flatMap(({ path, wave }) =>
    wave === 'runtime' && unseen.incoming.edgesInto(path).length === 0 ? path : [],
  );
  for (const path of new Set([...changedOnLoad(unseen), ...unimported]))
    add(known.files.get(path)?.functions?.[TOP_LEVEL]?.ranBy, 'ran', `it loaded ${path}`);
  return picks;
}

function firstOfEachTest(drift: readonly Drift[]): Map<number, Drift> {
  return new Map(drift.toReversed().flatMap((item) => item.tests.map((at) => [at, item])));
}
