import { groupBy } from '../../base/collections.ts';
import type { Change } from '../../change/change.ts';
import type { StoredRecording } from '../../recording/store.ts';
import { findBlindSpots, type ScopedSpot } from '../blind-spots/find.ts';
import { answerByCode, type Followed, pathsOf, type TestAnswer } from '../tests/answer.ts';
import { testsBehind, widenTests } from '../tests/safe.ts';
import type { SelectedTest } from '../tests/select.ts';
import type { Untested } from '../untested.ts';
import { selectByRecording } from './select.ts';
import { describeRecording } from './summary.ts';

/** As `answerByCode`, with what a recording adds and rules out. */
export async function answerByRecording(
  change: Change,
  followed: Followed,
  stored: StoredRecording,
  isSafe: boolean,
): Promise<TestAnswer> {
  const { head } = change;
  const { wide, narrow, upgrades } = followed;
  const byCode = await answerByCode(change, followed, isSafe);
  const selection = await selectByRecording(change, stored.recording, {
    reach: narrow.reach,
    upgrades,
    byCode: narrow,
  });
  const { tests, unseen, covered, proven, gates } = selection;
  const selected = pathsOf(tests);

  // A blind spot is lifted if the recording speaks for every test behind it, and shows the change.
  const ofUnseen = unseen.steps.some(({ wave }) => wave === 'runtime')
    ? await findBlindSpots(change, unseen, selected)
    : [];
  const left: ScopedSpot[] = [];
  for (const spot of byCode.blindSpots) {
    const behind = await testsBehind(head, wide.reach, [spot]);
    const [unknown] = behind.filter((test) => !covered.has(test) && !selected.has(test));
    if (unknown)
      left.push({ ...spot, hint: `The recording cannot speak for ${unknown}. ${spot.hint}` });
  }
  const byPlace = groupBy([...left, ...ofUnseen], ({ path, line }) => `${path}:${line}`);
  const answer = {
    blindSpots: [...byPlace.values()].map(([first]) => first),
    wasRun: ({ path, symbol }: Untested) =>
      gates.some(
        (gate) =>
          gate.path === path &&
          gate.name.split('.')[0] === symbol &&
          gate.recorded.ranBy.length > 0,
      ),
    recording: await describeRecording(change, stored, selection),
  };
  if (!isSafe) return { ...answer, tests };

  const inDoubt = await widenTests(head, unseen, {
    selected: tests,
    doubtful: byCode.tests.filter(({ path }) => !proven.has(path)),
    blindSpots: ofUnseen,
  });
  return { ...answer, tests: inDoubt.map((test): SelectedTest => ({ evidence: 'code', ...test })) };
}
