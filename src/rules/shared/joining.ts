import { firstOf } from '../../base/collections.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Change } from '../../change/change.ts';
import { findMoves } from '../../change/moves.ts';
import type { Group } from '../../code/graph/cycles.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { fileGroups } from '../../code/graph/file-cycles.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import type { Registry } from '../../code/graph/registries.ts';
import { patternFor, registriesIn } from '../../code/graph/registries.ts';
import type { Acceptance } from '../../project/config/config.ts';
import type { Admission } from './admission.ts';
import { admissionsTo } from './admission.ts';
import type { Refusal } from './refusal.ts';
import { refusalOf } from './refusal.ts';

/** How a group differs from the base's group that it has the most files of. */
export interface Growth {
  /** All members, for a group that is new. */
  joiners: string[];
  /** Whether at least as many files left as joined. */
  isNoLarger: boolean;
  /** The config's reason, if it lets every one of them join. */
  acceptedFor?: string | undefined;
  /** Otherwise the entry that would, if they join as their siblings did. */
  offer?: string | undefined;
  /** What the entries that the group has do not allow. */
  refusal?: Refusal | undefined;
}

export async function growthOf(
  group: Group<Edge>,
  added: readonly Edge[],
  change: Change,
): Promise<Growth> {
  const [before, moves] = await Promise.all([change.base().then(loadGraph), findMoves(change)]);
  const formerly = (path: string): string => moves.get(path) ?? path;
  const [closest] = fileGroups(before)
    .map(({ members }) => new Set(members))
    .map((old) => ({ old, joiners: group.members.filter((path) => !old.has(formerly(path))) }))
    .sort((a, b) => a.joiners.length - b.joiners.length);
  if (!closest || closest.joiners.length === group.members.length)
    return { joiners: group.members, isNoLarger: false };
  const { joiners } = closest;
  // A group that has only a file or two of an old one is a new group.
  const isNoLarger =
    group.members.length <= closest.old.size && joiners.length * 2 < group.members.length;
  if (joiners.length === 0) return { joiners, isNoLarger };

  const { snapshot } = await change.base();
  const oldFolders = new Set(
    group.members.filter((path) => !joiners.includes(path)).map(patternFor),
  );
  const isNewSibling = (path: string): boolean =>
    !snapshot.entries.has(formerly(path)) && oldFolders.has(patternFor(path));
  const admissionsBy = (accept: readonly Acceptance[]): Admission[] =>
    admissionsTo(group, accept).filter(({ through }) => !joiners.includes(through));
  // A new sibling may also come by the way of another entry, as a new job does with a new dialog.
  const admitter = (path: string, all: readonly Admission[]): Admission | undefined =>
    all.find(
      (own) =>
        own.covers(path) && (isNewSibling(path) ? all : [own]).some(({ leadsTo }) => leadsTo(path)),
    );

  const admissions = admissionsBy(change.head.config.accept);
  const refused = joiners.filter((path) => !admitter(path, admissions));
  if (refused.length === 0)
    return {
      joiners,
      isNoLarger,
      acceptedFor: firstOf(joiners, (path) => admitter(path, admissions))?.reason,
    };

  const refusal = refusalOf(group, added, refused, admissions);
  const registry = registriesIn(group, joiners).find((candidate) => {
    const widened = [...admissions, ...admissionsBy([entryFor(candidate)])];
    return refused.every((path) => admitter(path, widened));
  });
  return { joiners, isNoLarger, refusal, offer: registry && offerOf(registry, refused) };
}

function offerOf(registry: Registry, refused: string[]): string {
  const { pattern, registered } = registry;
  const [joins, their] = refused.length === 1 ? ['joins', 'its'] : ['join', 'their'];
  const models = refused.every((path) => patternFor(path) === pattern)
    ? `${their} ${count(registered.length, 'sibling')}`
    : `${count(registered.length, 'file')} of ${pattern}`;
  return `${someOf(refused, 2)} ${joins} the cycle as ${models} do. To allow that, add \`${flowText(entryFor(registry))}\` to the list \`accept\` in ${CONFIG_FILE}.`;
}

export function entryFor({ pattern, through }: Registry): Acceptance {
  const reason = 'Each of these is registered there, and leads back to it.';
  return { rule: 'cycle', paths: [pattern], through, reason };
}

/** JSON's strings are valid in YAML, whatever they hold. */
function flowText({ rule, paths, through, reason }: Acceptance): string {
  const quoted = JSON.stringify;
  return `{ rule: ${rule}, paths: ${quoted(paths)}, through: ${quoted(through)}, reason: ${quoted(reason)} }`;
}
