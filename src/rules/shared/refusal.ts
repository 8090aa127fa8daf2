import { someOf } from '../../base/wording.ts';
import type { Group } from '../../code/graph/cycles.ts';
import { findGroups } from '../../code/graph/cycles.ts';
import type { Edge } from '../../code/graph/edges.ts';
import type { Admission } from './admission.ts';

/** The part of a grown group that its entries with `through` do not allow. */
export interface Refusal {
  /** Where to look for a loop, and the added imports that must come off it. */
  group: Group<Edge>;
  added: Edge[];
  /** The registrations that the entries permit, which are not to be cut. */
  permitted: Set<Edge>;
  why: string;
}

const FILES_NAMED = 3;

/** Undefined where the group has no entry, or nothing was refused. */
export function refusalOf(
  group: Group<Edge>,
  allAdded: readonly Edge[],
  refused: readonly string[],
  admissions: readonly Admission[],
): Refusal | undefined {
  const [first] = refused;
  if (first === undefined || admissions.length === 0) return undefined;
  const permitted = new Set(
    group.links.filter(({ from, to }) =>
      admissions.some(({ through, covers }) => from === through && covers(to)),
    ),
  );
  const within = (part: Group<Edge>, files: readonly string[], why: string): Refusal => {
    const links = new Set(part.links);
    const open = allAdded.filter((edge) => links.has(edge) && !permitted.has(edge));
    const near = open.filter(({ from, to }) => files.includes(from) || files.includes(to));
    const added = [near, open].find((edges) => edges.length > 0);
    const said = `${someOf([...files], FILES_NAMED)} may not join the cycle: ${why}.`;
    if (added) return { group: part, added, permitted, why: said };
    return { group, added: [...allAdded], permitted: new Set(), why: said };
  };

  const outside = refused.filter((path) => !admissions.some(({ covers }) => covers(path)));
  const admission = admissions.find(({ covers }) => covers(first));
  if (outside.length > 0 || !admission) {
    const files = someOf([...new Set(admissions.map(({ through }) => through))], FILES_NAMED);
    return within(
      group,
      outside,
      `\`accept\` lets only files in its paths do so, through ${files}`,
    );
  }
  const { through, covers, isEntangled } = admission;
  const others = group.links.filter(({ from, to }) => from !== through && to !== through);
  const loop = findGroups(others).find(({ members }) => members.includes(first));
  if (loop) {
    const files = refused.filter((path) => loop.members.includes(path));
    return within(loop, files, `\`accept\` allows only loops that pass ${through}`);
  }
  const files = refused.filter((path) => covers(path) && !isEntangled(path));
  const why = `\`accept\` allows that only if no member but ${through} and those in its paths imports it`;
  return within(group, files, why);
}
