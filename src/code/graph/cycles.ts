import { append, compareText, groupBy } from '../../base/collections.ts';
import { strongGroups } from './strong-groups.ts';

export interface Link {
  from: string;
  to: string;
}

/** Nodes that can all reach one another, with every link between them. */
export interface Group<Item extends Link> {
  members: string[];
  links: Item[];
}

/**
 * How many links one group's search for a shorter loop may follow. A group of a few thousand files
 * needs fewer.
 */
const SEARCH_BUDGET = 5_000_000;

/** Largest first. The result does not depend on the order of the links. */
export function findGroups<Item extends Link>(links: readonly Item[]): Group<Item>[] {
  const numbers = new Map<string, number>();
  for (const { from, to } of links)
    for (const name of [from, to]) if (!numbers.has(name)) numbers.set(name, numbers.size);
  const numberOf = (name: string): number => numbers.get(name) ?? -1;
  const ends = (end: keyof Link): Int32Array =>
    Int32Array.from(links, (link) => numberOf(link[end]));
  const group = strongGroups(numbers.size, { froms: ends('from'), tos: ends('to') });
  const inner = links.filter(({ from, to }) => group[numberOf(from)] === group[numberOf(to)]);
  return [...groupBy(inner, ({ from }) => group[numberOf(from)]).values()]
    .map((within) => ({
      members: [...new Set(within.map(({ from }) => from))].sort(),
      links: within.sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to)),
    }))
    .sort(
      (a, b) =>
        b.members.length - a.members.length || compareText(a.members[0] ?? '', b.members[0] ?? ''),
    );
}

/**
 * The shortest loop that starts with one of `starts`, by a breadth-first search from each that
 * stops at the length of the best so far. A link from a node to itself is the answer only where
 * there is no other start.
 */
export function shortestLoop<Item extends Link>(
  { links }: Group<Item>,
  starts: readonly Item[] = links,
): Item[] {
  const outgoing = new Map<string, Item[]>();
  for (const link of links) append(outgoing, link.from, link);
  let best: Item[] | undefined;
  let budget = SEARCH_BUDGET;

  for (const start of starts) {
    if (start.from === start.to) continue;
    if (best && (best.length === 2 || budget <= 0)) break;
    const arrivedBy = new Map([[start.to, start]]);
    let frontier = [start.to];
    for (
      let length = 2;
      length < (best?.length ?? Infinity) && frontier.length > 0 && !arrivedBy.has(start.from);
      length++
    ) {
      const reached: string[] = [];
      for (const link of frontier.flatMap((node) => outgoing.get(node) ?? [])) {
        budget -= 1;
        if (arrivedBy.has(link.to)) continue;
        arrivedBy.set(link.to, link);
        reached.push(link.to);
      }
      frontier = reached;
    }
    if (!arrivedBy.has(start.from)) continue;
    const backwards: Item[] = [];
    let link = arrivedBy.get(start.from);
    while (link && link !== start) {
      backwards.push(link);
      link = arrivedBy.get(link.from);
    }
    best = [start, ...backwards.reverse()];
  }
  return best ?? starts.slice(0, 1);
}
