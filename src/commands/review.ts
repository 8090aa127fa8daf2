import { groupBy } from '../base/collections.ts';
import type { BlindSpot, Finding } from '../base/findings.ts';
import { changeFrom, openChange } from '../change/change.ts';
import type { EditSize } from '../change/edit-size.ts';
import { editSizes } from '../change/edit-size.ts';
import type { ShrunkCycle } from '../change/removed-cycles.ts';
import { removedCycles, shrunkCycles } from '../change/removed-cycles.ts';
import type { Cycle } from '../code/graph/file-cycles.ts';
import { type ApplicationNews, applicationNews } from '../impact/application/news.ts';
import { withAnnouncements } from '../impact/contracts/announced.ts';
import { type Impact, mapImpact } from '../impact/impact.ts';
import type { MendedCrash } from '../loading/mended-crashes.ts';
import { mendedCrashes } from '../loading/mended-crashes.ts';
import type { Standards } from '../rules/judge.ts';
import { judgeChange, rulesChecking } from '../rules/judge.ts';
import { answer, type InternalOptions } from './answer.ts';
import { type CheckOptions, type CheckResult, checkChange } from './check.ts';
import { methodFor } from './impact.ts';

export interface ReviewOptions extends CheckOptions, InternalOptions, Omit<Standards, 'all'> {
  precise?: boolean;
  /** As for `impact`. */
  recording?: string | false | undefined;
  /** Why there is no base to compare with. */
  doubt?: string | undefined;
}

/** The gate's verdict together with the impact map. */
export interface Review extends CheckResult {
  verdict: 'passed' | 'failed' | 'unknown';
  /** False where there was nothing to compare with. The first of `unknown` then says why. */
  hasBase: boolean;
  /** Whether a changed file could not be read in full. */
  hasUnreadFiles: boolean;
  impact: Impact;
  application: ApplicationNews;
  mendedCrashes: MendedCrash[];
  removedCycles: Cycle[];
  shrunkCycles: ShrunkCycle[];
  editSizes: EditSize[];
  /** What got worse, and is no finding of the gate. */
  remarks: Finding[];
  /** What could not be found out, in sentences. */
  unknown: string[];
}

export async function review(options: ReviewOptions): Promise<Review> {
  const {
    base,
    all = false,
    doubt,
    failOn,
    sparesAge,
    sparesInherited = base !== undefined && !all,
  } = options;
  return answer(options, async (project) => {
    const change = doubt
      ? changeFrom({ name: 'HEAD', commit: project.snapshot.commit, doubt }, project)
      : await openChange(project, base);
    // With no base, nothing shows that this change made the index stale.
    const rules = change.baseline.doubt && sparesInherited ? [] : failOn;
    const [checked, impact, mended, removed, shrunk, sizes, upkeep] = await Promise.all([
      checkChange(change, {
        all,
        sparesInherited: sparesInherited && !change.baseline.doubt,
        sparesAge,
        failOn: rules,
      }),
      methodFor(project, options).then((method) => mapImpact(change, method)),
      mendedCrashes(change),
      removedCycles(change),
      shrunkCycles(change),
      editSizes(change),
      judgeChange(
        change,
        rulesChecking('upkeep').filter(({ id }) => !project.config.rules[id]),
        { isGate: false },
      ),
    ]);
    const unread = checked.warnings.filter(
      ({ path, routine }) => !routine && impact.changed.some((file) => file.path === path),
    );
    const unknown = [
      change.baseline.doubt &&
        `It is unknown what this change affects, and whether it brought a cycle, a layer violation or staleness. ${change.baseline.doubt}`,
      !change.baseline.doubt &&
        !impact.history.complete &&
        'History is cut off, so partners, hotspots and authors may be missing.',
      ...unread.map(({ path, message }) => `${path}: ${message}.`),
    ];
    const verdict: Review['verdict'] = !checked.passed
      ? 'failed'
      : change.baseline.doubt
        ? 'unknown'
        : 'passed';
    return {
      ...checked,
      blindSpots: oneForEachPlace([...checked.blindSpots, ...impact.blindSpots]),
      verdict,
      hasBase: !change.baseline.doubt,
      hasUnreadFiles: unread.length > 0,
      impact: { ...impact, contracts: await withAnnouncements(change, impact.contracts) },
      application: await applicationNews(change),
      mendedCrashes: mended,
      removedCycles: removed,
      shrunkCycles: shrunk,
      editSizes: sizes,
      remarks: upkeep.findings,
      unknown: unknown.filter((sentence) => typeof sentence === 'string'),
    };
  });
}

/** The gate and the map may both have found it. */
function oneForEachPlace(spots: readonly BlindSpot[]): BlindSpot[] {
  const byPlace = groupBy(spots, ({ path, line }) => `${path}:${line}`);
  return [...byPlace.values()].map(([first]) => first);
}
