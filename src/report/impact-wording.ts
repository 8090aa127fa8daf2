import { count, shortId, someOf } from '../base/wording.ts';
import type { ChangedFile } from '../impact/changed-file.ts';
import type { Dependent } from '../impact/dependents.ts';
import type { Impact } from '../impact/impact.ts';
import type { Owner } from '../impact/people.ts';
import type { BroadChange } from '../impact/settings/settings.ts';
import { isProduct } from '../plugins/file-roles.ts';

// The sentences that the terminal and the Markdown share. `quote` marks the text that comes from
// the repository.

export type Quote = (text: string) => string;

export function whatChanged(
  { symbols, members, effect, wholeFile, status, oldPath }: ChangedFile,
  quote: Quote,
): string {
  const named = [
    ...members,
    ...symbols.filter((symbol) => !members.some((member) => member.startsWith(`${symbol}.`))),
  ];
  return [
    status === 'modified' ? '' : oldPath ? `moved from ${quote(oldPath)}` : status,
    wholeFile
      ? `the whole file, since ${wholeFile}`
      : status === 'added' || status === 'deleted'
        ? ''
        : someOf(named.map(quote), 4),
    effect === 'type'
      ? 'types only'
      : effect === 'none' && !oldPath
        ? 'comments or formatting only'
        : '',
  ]
    .filter(Boolean)
    .join('; ');
}

export function howReached({ chain, reach, wholeFile, path }: Dependent, quote: Quote): string {
  const [own] = chain;
  const used = chain.find((link) => link.path !== path);
  const what = quote(used?.symbol ?? used?.path ?? '');
  const user = own?.symbol === undefined ? '' : `${quote(own.symbol)} `;
  return `${user}uses ${what}${reach === 'type' ? ' (types only)' : ''}${wholeFile ? `; the whole file, since ${wholeFile}` : ''}`;
}

export function howFar({ reason, scope, files }: BroadChange, quote: Quote): string {
  return `${reason}: may reach ${count(files, 'source file')} in ${scope === '.' ? 'the whole repository' : quote(scope)}`;
}

export function whyTheyKnow({ source, files, commits }: Owner): string {
  return source === 'CODEOWNERS'
    ? `owns ${count(files.length, 'changed file')}`
    : `${count(commits ?? 0, 'commit')} to ${count(files.length, 'changed file')}`;
}

export function whyHot({ rank, commits, fixes }: Impact['hotspots'][number]): string {
  return `hotspot no. ${rank}, with ${count(commits, 'commit')} in 90 days${fixes > 0 ? ` (${count(fixes, 'fix', 'fixes')})` : ''}`;
}

/**
 * The dependents that a reader wants to see: no barrels, and no tests, which have a list of their
 * own.
 */
export function realUsers({ dependents, tests }: Impact): Dependent[] {
  const testPaths = new Set(tests.map(({ path }) => path));
  return productFirst(dependents.filter(({ passesOn, path }) => !passesOn && !testPaths.has(path)));
}

export function productFirst<Item extends { path: string }>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => Number(isProduct(b.path)) - Number(isProduct(a.path)));
}

export function inReadingOrder({ changed, readingOrder }: Impact): ChangedFile[] {
  const byPath = new Map(changed.map((file) => [file.path, file]));
  return readingOrder.flatMap((path) => byPath.get(path) ?? []);
}

export function totals(impact: Impact): string {
  const { blindSpots } = impact;
  const known = (amount: number, noun: string): string => {
    if (blindSpots.length === 0) return count(amount, noun);
    return amount === 0 ? `an unknown number of ${noun}s` : `at least ${count(amount, noun)}`;
  };
  const reached = [
    impact.routes.length > 0 && count(impact.routes.length, 'route'),
    impact.jobs.length > 0 && count(impact.jobs.length, 'job'),
    impact.models.length > 0 && count(impact.models.length, 'model'),
    known(realUsers(impact).length, 'dependent'),
    known(impact.tests.length, 'test'),
    impact.packages.length > 1 && count(impact.packages.length, 'package'),
    blindSpots.length > 0 && count(blindSpots.length, 'blind spot'),
  ];
  return `${count(impact.changed.length, 'changed file')}: ${reached.filter(Boolean).join(', ')}.`;
}

/** The files of unknown reach that no blind spot speaks of already. */
export function unexplained({ unfollowed, blindSpots }: Impact): string[] {
  return unfollowed.filter(
    (file) => !blindSpots.some(({ path, reason }) => path === file || reason.includes(file)),
  );
}

export function untestedTitle({ blindSpots }: Impact): string {
  return `Changed exports that no test ${blindSpots.length > 0 ? 'is seen to reach' : 'reaches'}`;
}

export const NOT_RUN_TITLE = 'Changed functions that no recorded test ran';

export function recordingNote({ recording }: Impact, quote: Quote): string | undefined {
  if (!recording) return undefined;
  const { file, commit, isEdited, age, tests } = recording;
  const commits =
    age.commits === null ? 'an unknown number of commits' : count(age.commits, 'commit');
  const old = age.commits === 0 ? '' : `, ${commits} and ${count(age.days, 'day')} old`;
  const work = isEdited ? ' with uncommitted work' : '';
  return `Tests are picked with ${quote(file)}: ${count(tests, 'test file')} recorded at ${shortId(commit)}${work}${old}.`;
}

export function whyPicked({ reason, evidence, detail }: Impact['tests'][number]): string {
  if (evidence === 'recording') return `recorded: ${detail}`;
  if (evidence) return `by the code (${reason})${detail ? `: ${detail}` : ''}`;
  return reason === 'uses' ? '' : `(${reason})`;
}
