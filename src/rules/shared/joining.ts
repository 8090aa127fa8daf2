import { configPathTest } from '../../base/globs.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Change } from '../../change/change.ts';
import { findMoves } from '../../change/moves.ts';
import type { Group } from '../../code/graph/cycles.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { fileGroups } from '../../code/graph/file-cycles.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import type { Registry } from '../../code/graph/registries.ts';
import { inLoopsWithout, registriesIn } from '../../code/graph/registries.ts';
import type { Acceptance } from '../../project/config/config.ts';

/** How a group differs from the base's group that it has the most files of. */
export interface Growth {
  /** All members, for a group that is new. */
  joiners: string[];
  /** The config's reason, if it lets every one of them join. */
  acceptedFor?: string | undefined;
  /** Otherwise the entry that would, if they join as their siblings did. */
  offer?: string | undefined;
}

export async function growthOf(group: Group<Edge>, change: Change): Promise<Growth> {
  const [before, moves] = await Promise.all([change.base().then(loadGraph), findMoves(change)]);
  const formerly = (path: string): string => moves.get(path) ?? path;
  const [joiners = group.members] = fileGroups(before)
    .map(({ members }) => new Set(members))
    .map((old) => group.members.filter((path) => !old.has(formerly(path))))
    .sort((a, b) => a.length - b.length);
  if (joiners.length === 0 || joiners.length === group.members.length) return { joiners };

  const entries = change.head.config.accept.map((entry) => ({
    reason: entry.reason,
    admitted: admittedBy(entry, joiners, group),
  }));
  const refused = joiners.filter(
    (path) => !entries.some(({ admitted }) => admitted.includes(path)),
  );
  if (refused.length === 0)
    return { joiners, acceptedFor: entries.find(({ admitted }) => admitted.length > 0)?.reason };

  for (const registry of registriesIn(group, joiners)) {
    const entry = entryFor(registry);
    const admitted = admittedBy(entry, joiners, group);
    if (!refused.every((path) => admitted.includes(path))) continue;
    const joins = refused.length === 1 ? 'joins the cycle as its' : 'join the cycle as their';
    const offer = `${someOf(refused, 2)} ${joins} ${count(registry.registered.length, 'sibling')} do. To allow that, add \`${flowText(entry)}\` to the list \`accept\` in ${CONFIG_FILE}.`;
    return { joiners, offer };
  }
  return { joiners };
}

/**
 * Those in the entry's paths that only such files or `through` import, and whose every loop passes
 * it.
 */
function admittedBy(
  { paths, through: written }: Acceptance,
  joiners: readonly string[],
  group: Group<Edge>,
): string[] {
  const through = written?.replace(/^\.?\//, '');
  if (through === undefined || !group.members.includes(through) || joiners.includes(through))
    return [];
  const covers = configPathTest(paths);
  const entangled = inLoopsWithout(through, group);
  const usedByOthers = new Set(
    group.links.filter(({ from }) => from !== through && !covers(from)).map(({ to }) => to),
  );
  return joiners.filter((path) => covers(path) && !entangled.has(path) && !usedByOthers.has(path));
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
