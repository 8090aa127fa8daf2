import { answer } from '../../src/commands/answer.ts';

/** What one stage of the analysis gives for a repository's work tree. */
export async function ask(repo, stage) {
  const { value } = await answer({ cwd: repo.dir }, async (project) => ({
    value: await stage(project),
    warnings: [],
  }));
  return value;
}
