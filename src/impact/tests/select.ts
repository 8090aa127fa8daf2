import { groupBy } from '../../base/collections.ts';
import type { Change } from '../../change/change.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { isBundlerConfig } from '../../plugins/bundlers/all.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import { FIXTURES } from '../../plugins/languages/symbols.ts';
import type { Reach } from '../reach.ts';
import { findSettings, type Setting } from '../settings/settings.ts';
import type { Upgrade } from '../settings/upgrades.ts';
import type { Step } from '../step.ts';
import { changedOnLoad, loadersOf } from './loaders.ts';
import { nearestFirst } from './nearest-first.ts';
import { testsOfTypes } from './of-types.ts';
import { browserTests, testsFromOutside } from './outside.ts';
import { affectedSetUp } from './set-up.ts';
import { testOfSnapshot } from './snapshots.ts';

export interface SelectedTest {
  path: string;
  /**
   * As for a dependent; 0 for a changed test. Those that use nothing of the change come after all
   * that do.
   */
  distance: number;
  /**
   * `changed`: the test or its snapshot. `uses`: it reaches the change by name. `loads`: it loads a
   * file whose top level changed. `settings`: a config, manifest or set-up file that applies to it
   * changed. `outside`: it drives the product through a browser or a child process. `safe`: it
   * cannot be ruled out, and `safe` was asked for. `ran` and `read`: a recording shows it.
   */
  reason: 'changed' | 'uses' | 'loads' | 'settings' | 'outside' | 'safe' | 'ran' | 'read';
  /** Set where a recording is used: which of the two picked it, and on what grounds. */
  evidence?: 'recording' | 'code';
  detail?: string | undefined;
}

export interface Selection {
  /** Nearest first. */
  tests: SelectedTest[];
  settings: Setting[];
}

export async function selectTests(
  change: Change,
  reach: Reach,
  upgrades: readonly Upgrade[],
): Promise<Selection> {
  const { head } = change;
  const { files, steps } = reach;
  const { files: tests, setUp } = await loadTests(head);
  const changed = [...new Set(steps.flatMap(({ path, previous }) => (previous ? [] : path)))];
  const running = steps.filter(({ wave }) => wave === 'runtime');
  const [ofTypes, outside, ofSetUp, ofConfigs] = await Promise.all([
    testsOfTypes(head, tests, steps),
    testsFromOutside(head, reach, false),
    affectedSetUp(change, reach),
    findSettings(change, upgrades, running),
  ]);
  const settings = [...ofSetUp, ...ofConfigs];
  const builds = ofConfigs.map(({ path }) => path).filter(isBundlerConfig);
  outside.push(...(await browserTests(head, reach, builds)));
  const concernsTest = (step: Step): boolean =>
    tests.has(step.path) &&
    (step.wave === 'runtime' || ofTypes.has(step.path)) &&
    !holdsOnlyModule(step);
  const reached = nearestFirst(steps.filter(concernsTest), changed);
  // Data that is tied to a file is read at one line, and its users are reached from there.
  const loaders = [
    ...loadersOf(
      reach,
      changedOnLoad(reach),
      (edge) =>
        edge.specifier !== FIXTURES &&
        (!edge.implied || dialectOf(edge.to) !== undefined) &&
        !reach.isOnlyListed(edge),
    ),
  ];

  const beyond = (reached.at(-1)?.distance ?? 0) + 1;
  const selected = firstOfEach(tests, [
    ...files
      .flatMap(({ path }) => testOfSnapshot(path, tests) ?? [])
      .map((path) => entry(path, 0, 'changed')),
    ...reached.map(({ path, distance }) => entry(path, distance, distance ? 'uses' : 'changed')),
    ...[...loaders, ...loaders.flatMap((path) => [...(setUp.get(path) ?? [])])]
      .filter((path) => !settings.some(({ covered }) => covered.has(path)))
      .sort()
      .map((path) => entry(path, beyond, 'loads')),
    ...settings.flatMap(({ covered }) =>
      [...covered].sort().map((path) => entry(path, beyond, 'settings')),
    ),
    ...outside.sort().map((path) => entry(path, beyond, 'outside')),
  ]);
  return { tests: selected, settings };
}

function entry(path: string, distance: number, reason: SelectedTest['reason']): SelectedTest {
  return { path, distance, reason };
}

/** Each test once, for its first reason. */
export function firstOfEach(
  tests: ReadonlySet<string>,
  candidates: readonly SelectedTest[],
): SelectedTest[] {
  const byPath = groupBy(candidates, ({ path }) => path);
  return [...byPath.values()].map(([first]) => first).filter(({ path }) => tests.has(path));
}

/** In Python, `import shop` also offers `shop` to others, which is no use of what is in it. */
function holdsOnlyModule({ kind, member, previous }: Step): boolean {
  return kind === 'export' && member !== undefined && previous !== undefined;
}
