import type { Commit } from '../git/repository.ts';

export interface Ancestry {
  /** Parents before children. */
  order: Commit[];
  /** By positions in `order`. A commit counts as its own ancestor. */
  isAncestor(earlier: number, later: number): boolean;
}

/**
 * Orders commits depth first, first parents first. Everything up to a commit of the head's
 * first-parent line is then exactly its ancestors, so most questions are one comparison, and the
 * rest search one side branch. `commits` starts with the head.
 */
export function ancestryOf(commits: readonly Commit[]): Ancestry {
  const byId = new Map(commits.map((commit) => [commit.id, commit]));
  const positions = new Map<string, number>();
  const order: Commit[] = [];
  const path = commits.slice(0, 1);
  for (let commit = path.at(-1); commit; commit = path.at(-1)) {
    const parent = byId.get(commit.parents.find((id) => byId.has(id) && !positions.has(id)) ?? '');
    if (parent) path.push(parent);
    else positions.set(commit.id, order.push(path.pop() as Commit) - 1);
  }

  const mainline = new Set<Commit>();
  for (let commit = commits[0]; commit; commit = byId.get(commit.parents[0] ?? ''))
    mainline.add(commit);
  const parents = order.map((commit) => commit.parents.flatMap((id) => positions.get(id) ?? []));
  const newestOnMainline: number[] = [];
  for (const [position, commit] of order.entries()) {
    const inherited = (parents[position] ?? []).map((parent) => newestOnMainline[parent] as number);
    newestOnMainline.push(mainline.has(commit) ? position : Math.max(-1, ...inherited));
  }

  return {
    order,
    isAncestor(earlier, later) {
      if (earlier <= (newestOnMainline[later] as number)) return true;
      const reached = new Set([later]);
      for (const position of reached) {
        if (position === earlier) return true;
        for (const parent of parents[position] ?? []) if (parent >= earlier) reached.add(parent);
      }
      return false;
    },
  };
}
