/** Link `n` leads from node `froms[n]` to node `tos[n]`. */
export interface NumberedLinks {
  froms: Int32Array;
  tos: Int32Array;
}

const NONE = -1;

/**
 * Adjacency lists by a counting sort. The targets of node `n` are those from `starts[n]` up to
 * `starts[n + 1]`.
 */
export function successorLists(
  size: number,
  { froms, tos }: NumberedLinks,
): { starts: Int32Array; targets: Int32Array } {
  const starts = new Int32Array(size + 1);
  froms.forEach((from) => {
    starts[from] = (starts[from] ?? 0) + 1;
  });
  // Now each entry becomes the end of its list, and filling the list backwards brings it to the
  // start.
  for (let node = 1; node <= size; node++)
    starts[node] = (starts[node] ?? 0) + (starts[node - 1] ?? 0);
  const targets = new Int32Array(froms.length);
  froms.forEach((from, link) => {
    const free = (starts[from] ?? 0) - 1;
    starts[from] = free;
    targets[free] = tos[link] ?? NONE;
  });
  return { starts, targets };
}

/**
 * Tarjan's strongly connected components, in O(nodes + edges). It keeps its own stack, since a
 * chain of imports can be deeper than the call stack. Returns a group number for each node.
 */
export function strongGroups(size: number, links: NumberedLinks): Int32Array {
  const { starts, targets } = successorLists(size, links);
  const group = new Int32Array(size).fill(NONE);
  const visitOrder = new Int32Array(size).fill(NONE);
  const lowLink = new Int32Array(size);
  const nextEdge = starts.slice();
  const withoutGroup: number[] = [];
  const path: number[] = [];
  let visited = 0;

  function enter(node: number): void {
    visitOrder[node] = visited;
    lowLink[node] = visited;
    visited += 1;
    withoutGroup.push(node);
    path.push(node);
  }

  function lower(node: number, order = NONE): void {
    lowLink[node] = Math.min(lowLink[node] ?? NONE, order);
  }

  function leave(node: number): void {
    path.pop();
    const parent = path.at(-1);
    if (parent !== undefined) lower(parent, lowLink[node]);
    if (lowLink[node] !== visitOrder[node]) return;
    // Nothing below it leads further up, so it and all that were entered since make one group.
    while (group[node] === NONE) group[withoutGroup.pop() ?? node] = node;
  }

  for (let root = 0; root < size; root++) {
    if (visitOrder[root] === NONE) enter(root);
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      const edge = nextEdge[node] ?? 0;
      if (edge === starts[node + 1]) {
        leave(node);
        continue;
      }
      nextEdge[node] = edge + 1;
      const target = targets[edge] ?? NONE;
      if (visitOrder[target] === NONE) enter(target);
      else if (group[target] === NONE) lower(node, visitOrder[target]);
    }
  }
  return group;
}
