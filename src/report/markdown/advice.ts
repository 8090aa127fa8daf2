import { groupBy } from '../../base/collections.ts';
import type { Finding } from '../../base/findings.ts';
import { code } from '../../base/markdown.ts';
import { count } from '../../base/wording.ts';
import type { Review } from '../../commands/review.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { ruleNamed } from '../../rules/all.ts';
import { realUsers, whyHot } from '../impact-wording.ts';
import { brokenContracts, ownFindings } from '../news.ts';
import { newsTasks } from './application.ts';
import type { Citer } from './parts.ts';

// The opening of a review: what to do, and where to look first.

const TASKS_SHOWN = 3;
const PLACES_SHOWN = 3;
const FILES_FOR_A_PLACE = 2;
const LEAST_NEW_LINES = 15;
const LEAST_SHARE_OF_HEAVIEST = 0.4;
const MANY_USERS = 5;
const MANY_FILES = 12;

export function whatToDo(review: Review, cite: Citer): string | false {
  const findings = ownFindings(review);
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) return `**Before merging,** ${inOneSentence(tasksFor(errors, cite))}.`;

  const contracts = brokenContracts(review);
  const users = new Set(contracts.flatMap((contract) => contract.users.map(({ path }) => path)));
  const toDo = (rows: readonly Finding[]): string[] =>
    tasksFor(
      rows.filter(({ minor }) => !minor),
      cite,
    );
  // In the order of the rows below: findings, contracts with users first, and remarks.
  const tasks = [
    ...toDo(findings),
    ...(users.size > 0
      ? [`check the ${count(users.size, 'file that uses', 'files that use')} a changed contract`]
      : []),
    ...(contracts.some(({ isPublic }) => isPublic)
      ? ['make sure that the public API is meant to change']
      : []),
    ...newsTasks(review.application),
    ...toDo(review.remarks),
  ];
  if (tasks.length > 0) return `**Nothing blocks the merge.** Please ${inOneSentence(tasks)}.`;
  return findings.length + review.remarks.length > 0 && '**Nothing has to be done.**';
}

function tasksFor(findings: readonly Finding[], cite: Citer): string[] {
  return [...groupBy(findings, ({ rule }) => rule)].map(([rule, [first, ...more]]) => {
    const place = first.mendAt ?? first.evidence[0];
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

/**
 * The changed files where a mistake is likeliest, or would cost most. Empty where the change is so
 * small that there is nothing to choose.
 */
export function whereToLook({ impact, editSizes }: Review, cite: Citer): string[] {
  const usersOf = groupBy(
    realUsers(impact).filter(
      ({ path, reach, distance }) => isProduct(path) && reach === 'runtime' && distance === 1,
    ),
    ({ chain }) => chain.at(-1)?.path,
  );
  const running = editSizes.filter(({ path }) =>
    impact.changed.some((file) => file.path === path && file.effect === 'runtime'),
  );
  const ranked = running
    .filter(({ newLines }) => newLines >= LEAST_NEW_LINES)
    .map((edit) => {
      const users = usersOf.get(edit.path)?.length ?? 0;
      const hotspot = impact.hotspots.find(({ path }) => path === edit.path);
      const reasons = [
        count(edit.newLines, 'new line of code', 'new lines of code'),
        ...(hotspot ? [whyHot(hotspot)] : []),
        ...(users >= MANY_USERS ? [`${count(users, 'file')} use what changed`] : []),
      ];
      return { ...edit, reasons, weight: edit.newLines * reasons.length };
    })
    .sort((a, b) => b.weight - a.weight);
  // That the largest file is large is news only among many, or where it outweighs a risky one.
  const firstRisky = ranked.findIndex(({ reasons }) => reasons.length > 1);
  const places = ranked.filter(
    ({ reasons }, at) => reasons.length > 1 || at < firstRisky || running.length >= MANY_FILES,
  );
  const heaviest = places[0]?.weight ?? 0;
  return places
    .slice(0, Math.min(PLACES_SHOWN, Math.floor(running.length / FILES_FOR_A_PLACE)))
    .filter(({ weight }) => weight >= heaviest * LEAST_SHARE_OF_HEAVIEST)
    .map(({ path, line, reasons }) => `${cite.file(path, line)}: ${reasons.join('; ')}`);
}
