import type { Change } from '../change/change.ts';
import type { Sources } from '../code/sources.ts';
import { loadSources } from '../code/sources.ts';
import { isFixture } from '../plugins/file-roles.ts';
import { followsNames } from '../plugins/languages/all.ts';

export interface Unparsable {
  path: string;
  line: number;
}

/** The changed files with a syntax error that they did not have at the base. */
export async function newlyUnparsable(change: Change): Promise<Unparsable[]> {
  const errorIn = ({ files }: Sources, path: string): number | undefined => {
    const problem = files.get(path)?.problem;
    return problem?.message.includes('syntax error') ? problem.line : undefined;
  };
  const [files, after] = await Promise.all([change.files(), loadSources(change.head)]);
  // A new file may be a template, or in a dialect that the parser lacks.
  const broken = files.filter(
    ({ path, status }) =>
      status !== 'added' &&
      followsNames(path) &&
      !isFixture(path) &&
      errorIn(after, path) !== undefined,
  );
  if (broken.length === 0) return [];
  const before = await change.base().then(loadSources);
  return broken
    .filter(({ path, oldPath }) => errorIn(before, oldPath ?? path) === undefined)
    .map(({ path }) => ({ path, line: errorIn(after, path) ?? 1 }));
}
