import { groupBy } from '../../base/collections.ts';
import type { Finding } from '../../base/findings.ts';
import { code } from '../../base/markdown.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Review } from '../../commands/review.ts';
import type { Impact } from '../../impact/impact.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import { ruleNamed } from '../../rules/all.ts';
import { realUsers, whyHot } from '../impact-wording.ts';
import { brokenContracts, ownFindings } from '../news.ts';
import type { Citer } from './parts.ts';

// The opening of a review: what to do, and where to look first.

const TASKS_SHOWN = 3;
const PLACES_SHOWN = 3;
/** Fewer dependents are no reason to look. */
const WIDE_REACH = 5;

export function whatToDo(review: Review, cite: Citer): string | false {
  const findings = ownFindings(review);
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) return `**Before merging,** ${inOneSentence(tasksFor(errors, cite))}.`;

  const contracts = brokenContracts(review);
  const users = new Set(contracts.flatMap((contract) => contract.users.map(({ path }) => path)));
  const tasks = [
    ...(users.size > 0
      ? [`check the ${count(users.size, 'file that uses', 'files that use')} a changed contract`]
      : []),
    ...(contracts.some(({ isPublic }) => isPublic)
      ? ['make sure that the public API is meant to change']
      : []),
    ...tasksFor([...findings, ...review.remarks], cite),
  ];
  return tasks.length > 0 && `**Nothing blocks the merge.** Please ${inOneSentence(tasks)}.`;
}

function tasksFor(findings: readonly Finding[], cite: Citer): string[] {
  return [...groupBy(findings, ({ rule }) => rule)].map(([rule, [first, ...more]]) => {
    const [place] = first.evidence;
    const where =
      place && 'path' in place
        ? ` (${cite.file(place.path, place.line)}${more.length > 0 ? `, and ${more.length} more` : ''})`
        : '';
    return `${ruleNamed(rule)?.toDo ?? `see ${code(rule)}`}${where}`;
  });
}

function inOneSentence(tasks: readonly string[]): string {
  return tasks.slice(0, TASKS_SHOWN).join(', and ');
}

/** The changed files of the product where a mistake is likeliest, or would cost most. */
export function whereToLook({ impact }: Review, cite: Citer): string[] {
  const dependentsOf = groupBy(
    realUsers(impact).filter(({ path, reach }) => isProduct(path) && reach === 'runtime'),
    ({ chain }) => chain.at(-1)?.path,
  );
  const isHot = ({ path }: { path: string }): boolean =>
    impact.hotspots.some((spot) => spot.path === path);
  const places = impact.changed
    .filter(
      ({ path, status, effect }) =>
        isProduct(path) && dialectOf(path) && status !== 'deleted' && effect !== 'none',
    )
    .map(({ path }) => {
      const dependents = dependentsOf.get(path) ?? [];
      return { path, dependents, reasons: reasonsToLookAt(path, dependents.length, impact) };
    })
    .filter(({ reasons }) => reasons.length > 0)
    .sort(
      (a, b) => Number(isHot(b)) - Number(isHot(a)) || b.dependents.length - a.dependents.length,
    );
  return places
    .slice(0, PLACES_SHOWN)
    .map(
      ({ path, dependents, reasons }) =>
        `${cite.file(path, dependents[0]?.chain.at(-1)?.line)}: ${reasons.join('; ')}`,
    );
}

function reasonsToLookAt(path: string, dependents: number, impact: Impact): string[] {
  const hotspot = impact.hotspots.find((spot) => spot.path === path);
  const isWide = dependents >= WIDE_REACH;
  const untested = impact.untested
    .filter((item) => item.path === path)
    .map(({ symbol }) => code(symbol));
  const reasons = [
    ...(hotspot ? [whyHot(hotspot)] : []),
    ...(isWide ? [`${count(dependents, 'file')} of the product run what changed`] : []),
  ];
  // By itself that is true of most changes to an application.
  if (reasons.length > 0 && untested.length > 0)
    reasons.push(`no test reaches ${someOf(untested, 2)}`);
  return reasons;
}
