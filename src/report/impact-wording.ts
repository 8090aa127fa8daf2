import { count, someOf } from '../base/wording.ts';
import type { ChangedFile } from '../impact/changed-file.ts';
import type { Dependent } from '../impact/dependents.ts';
import type { Impact } from '../impact/impact.ts';
import type { Owner } from '../impact/people.ts';
import type { BroadChange } from '../impact/settings.ts';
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
  const reached = [
    count(realUsers(impact).length, 'dependent'),
    count(impact.tests.length, 'test'),
    impact.packages.length > 1 && count(impact.packages.length, 'package'),
  ];
  return `${count(impact.changed.length, 'changed file')}: ${reached.filter(Boolean).join(', ')}.`;
}
