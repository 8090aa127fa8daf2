/**
 * Tarjan's strongly connected components, in O(nodes + edges). It keeps its own stack, since a chain of imports
 * can be deeper than the call stack. Returns a group number for each node.
 */
export function strongGroups(successors: readonly (readonly number[])[]): Int32Array {
  const size = successors.length;
  const group = new Int32Array(size).fill(-1);
  const order = new Int32Array(size).fill(-1);
  const lowest = new Int32Array(size);
  const nextEdge = new Int32Array(size);
  const open: number[] = [];
  let visited = 0;

  for (let root = 0; root < size; root++) {
    const path = order[root] === -1 ? [root] : [];
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      if (order[node] === -1) {
        order[node] = lowest[node] = visited++;
        open.push(node);
      }
      const next = successors[node]?.[(nextEdge[node] as number)++];
      if (next === undefined) {
        path.pop();
        const parent = path.at(-1);
        if (parent !== undefined) lowest[parent] = Math.min(lowest[parent] as number, lowest[node] as number);
        if (lowest[node] === order[node])
          for (const member of open.splice(open.lastIndexOf(node))) group[member] = node;
      } else if (order[next] === -1) {
        path.push(next);
      } else if (group[next] === -1) {
        lowest[node] = Math.min(lowest[node] as number, order[next] as number);
      }
    }
  }
  return group;
}
