/** Link `n` leads from node `froms[n]` to node `tos[n]`. */
export interface Links {
  froms: Int32Array;
  tos: Int32Array;
}

/** The targets of node `n` are those from `starts[n]` up to `starts[n + 1]`. */
export function successorLists(size: number, { froms, tos }: Links): { starts: Int32Array; targets: Int32Array } {
  const starts = new Int32Array(size + 1);
  for (let at = 0; at < froms.length; at++) (starts[froms[at] as number] as number)++;
  for (let node = 1; node <= size; node++) (starts[node] as number) += starts[node - 1] as number;
  const targets = new Int32Array(froms.length);
  for (let at = 0; at < froms.length; at++) targets[--(starts[froms[at] as number] as number)] = tos[at] as number;
  return { starts, targets };
}

/**
 * Tarjan's strongly connected components, in O(nodes + edges). It keeps its own stack, since a chain of imports
 * can be deeper than the call stack. Returns a group number for each node.
 */
export function strongGroups(size: number, links: Links): Int32Array {
  const { starts, targets } = successorLists(size, links);
  const group = new Int32Array(size).fill(-1);
  const order = new Int32Array(size).fill(-1);
  const lowest = new Int32Array(size);
  const nextEdge = starts.slice();
  const [open, path]: [number[], number[]] = [[], []];
  let visited = 0;

  for (let root = 0; root < size; root++) {
    if (order[root] === -1) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1] as number;
      if (order[node] === -1) {
        order[node] = lowest[node] = visited++;
        open.push(node);
      }
      if (nextEdge[node] === starts[node + 1]) {
        path.pop();
        const parent = path.at(-1);
        if (parent !== undefined) lowest[parent] = Math.min(lowest[parent] as number, lowest[node] as number);
        if (lowest[node] === order[node]) while (group[node] === -1) group[open.pop() as number] = node;
        continue;
      }
      const next = targets[(nextEdge[node] as number)++] as number;
      if (order[next] === -1) path.push(next);
      else if (group[next] === -1) lowest[node] = Math.min(lowest[node] as number, order[next] as number);
    }
  }
  return group;
}
