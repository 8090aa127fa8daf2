/** `a > b` for each pair of files with an edge, in order. */
export async function pairsOf(repo) {
  const { edges } = await repo.run('graph');
  return [...new Set(edges.map(({ from, to }) => `${from} > ${to}`))].sort();
}

/** What an edit of one file reaches. The edit is undone afterwards. */
export async function reachOfEdit(repo, path) {
  const before = repo.read(path);
  const impact = await repo.write({ [path]: `${before}\n\n` }).run('impact', { base: 'HEAD' });
  repo.write({ [path]: before });
  const pathsOf = (items) => items.map((item) => item.path).sort();
  return {
    dependents: pathsOf(impact.dependents.filter(({ reach }) => reach === 'runtime')),
    typeDependents: pathsOf(impact.dependents.filter(({ reach }) => reach === 'type')),
    tests: pathsOf(impact.tests),
  };
}
