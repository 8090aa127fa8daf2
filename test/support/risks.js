/** Each as its rule and the lines that it cites. */
export const risksOf = async (repo, options) =>
  (await repo.run('audit', options)).findings.map(
    ({ rule, evidence }) =>
      `${rule} ${evidence.flatMap(({ path, line }) => (path ? `${path}:${line}` : [])).join(' ')}`,
  );
