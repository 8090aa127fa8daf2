import { compareText, groupBy } from '../../base/collections.ts';
import type { Change } from '../../change/change.ts';
import type { Links } from '../../code/links.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import { findCandidates, type Place } from './candidates.ts';
import type { Suspect } from './changed-exports.ts';
import { checkScripts } from './checked-users.ts';
import type { Contract, User } from './contract.ts';
import type { Declarations } from './declarations.ts';
import { checkMentions } from './mentioning-users.ts';
import { usesOf } from './uses.ts';

export function usersAt(places: readonly Place[]): User[] {
  return [...groupBy(places, ({ path }) => path)]
    .map(([path, own]) => {
      const [line = 1, ...again] = [...new Set(own.map((place) => place.line))].sort(
        (a, b) => a - b,
      );
      return { path, line, ...(again.length > 0 && { again }) };
    })
    .sort((a, b) => compareText(a.path, b.path));
}

/** Looks for the users whom each suspect can break. */
export async function findUsers(
  change: Change,
  suspects: readonly Suspect[],
  links: Links,
  head: Declarations,
): Promise<(some: readonly Suspect[]) => Pick<Contract, 'users' | 'unchecked'>> {
  const changed = new Set((await change.files()).map(({ path }) => path));
  const searches = await findCandidates(change.head, suspects, links, changed);
  const inScripts = searches.filter(({ target }) => languageOf(target.path) === javascript);
  const others = searches.filter((search) => !inScripts.includes(search));
  const hurt = new Map([
    ...(await checkScripts(change, inScripts, links)),
    ...(await checkMentions(change.head, others)),
  ]);

  const placesOf = ({ row, target, offered }: Suspect): Place[] => {
    if (target) return hurt.get(target) ?? [];
    const { inCode, imports } = usesOf({ ...offered, path: row.path }, links, (barrel) =>
      head.offerOf(barrel.path).names.has(barrel.symbol),
    );
    // What a changed file still names at the head, its author has overlooked.
    return [...inCode, ...imports].flatMap(([path, lines]) =>
      lines.map((line) => ({ path, line })),
    );
  };
  return (some) => {
    const search = searches.find(({ target }) => target === some[0]?.target);
    const unchecked = search?.unchecked ?? 0;
    return { users: usersAt(some.flatMap(placesOf)), ...(unchecked > 0 && { unchecked }) };
  };
}
