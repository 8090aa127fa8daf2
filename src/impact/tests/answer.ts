import type { Change } from '../../change/change.ts';
import { findBlindSpots, type ScopedSpot } from '../blind-spots/find.ts';
import type { Reach } from '../reach.ts';
import type { RecordingUsed } from '../recorded/summary.ts';
import type { Upgrade } from '../settings/upgrades.ts';
import type { Untested } from '../untested.ts';
import { widenTests } from './safe.ts';
import type { SelectedTest, Selection } from './select.ts';

/** The ways in which a change was followed: to every user of a class, and by a method's name. */
export interface Followed {
  wide: { reach: Reach } & Selection;
  narrow: { reach: Reach } & Selection;
  upgrades: readonly Upgrade[];
}

export interface TestAnswer {
  tests: SelectedTest[];
  blindSpots: ScopedSpot[];
  recording?: RecordingUsed;
  /** Whether a test is known to run an export, although no import shows it. */
  wasRun?(item: Untested): boolean;
}

/** The tests to run, and where that list may lack some. */
export async function answerByCode(
  change: Change,
  { wide, narrow }: Followed,
  isSafe: boolean,
): Promise<TestAnswer> {
  const { tests: selected } = narrow;
  const blindSpots = await findBlindSpots(change, wide.reach, pathsOf(selected));
  const doubts = { selected, doubtful: wide.tests, blindSpots };
  return {
    tests: isSafe ? await widenTests(change.head, wide.reach, doubts) : selected,
    blindSpots,
  };
}

export function pathsOf(tests: readonly SelectedTest[]): Set<string> {
  return new Set(tests.map(({ path }) => path));
}
