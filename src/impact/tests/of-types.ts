import { readTexts } from '../../code/texts.ts';
import type { Project } from '../../project/project.ts';
import type { Step } from '../step.ts';

const NAMED_FOR_TYPES = /[.-](test-d|spec-d|tst|types?[.-](test|spec))\.\w+$/;
const ASSERTS_TYPES = /\b(expectTypeOf|assertType|expectType|expectAssignable)\b|@ts-expect-error/;

/** The tests that a change of types alone can fail. */
export async function testsOfTypes(
  project: Project,
  tests: ReadonlySet<string>,
  steps: readonly Step[],
): Promise<Set<string>> {
  const reached = steps.filter(({ path, wave }) => wave === 'type' && tests.has(path));
  const texts = await readTexts(project, new Set(reached.map(({ path }) => path)));
  const isOfTypes = ([path, text]: [string, string]): boolean =>
    NAMED_FOR_TYPES.test(path) || ASSERTS_TYPES.test(text);
  return new Set([...texts].filter(isOfTypes).map(([path]) => path));
}
