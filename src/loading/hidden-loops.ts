import { groupBy } from '../base/collections.ts';
import { loadSources } from '../code/sources.ts';
import { isFixture } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import type { EarlyRead } from './early-read.ts';
import { isCrash } from './early-read.ts';
import { loadExaminer } from './examine.ts';
import type { Grade } from './grade.ts';
import { graded, worstFirst } from './grade.ts';
import { loadTangles } from './tangles.ts';

/**
 * A loop that can crash, although no import at the top of a file closes it. A package that Python
 * loads on the way does, or an import in a function that is called on load.
 */
export interface HiddenLoop extends Grade {
  files: string[];
  /** From the file that sets the name to the one that needs it. */
  imports: EarlyRead['imports'];
}

/** Worst first. What the members of `cycles` read early belongs to the grades of those. */
export async function hiddenLoops(
  project: Project,
  cycles: readonly (readonly string[])[],
): Promise<HiddenLoop[]> {
  const [{ all }, { files }] = await Promise.all([loadTangles(project), loadSources(project)]);
  const inCycles = new Set(cycles.flat());
  const isHidden = (path: string): boolean =>
    files.has(path) && !inCycles.has(path) && !isFixture(path);
  const tangles = all.filter((tangle) => tangle.some(isHidden));
  if (tangles.length === 0) return [];

  const examinations = await Promise.all(tangles.map(await loadExaminer(project)));
  const found = examinations
    .flatMap(({ mishaps, possible }) => [
      ...mishaps
        .filter((mishap) => mishap.isCrash)
        .map(({ read, entry }) => ({
          read,
          grade: graded('crashes', read, entry?.path ?? read.imports[0]?.path ?? read.during),
        })),
      ...possible
        .filter(({ read }) => isCrash(read))
        .map(({ read, door }) => ({ read, grade: graded('depends-on-entry', read, door) })),
    ])
    .filter(({ read }) => isHidden(read.during) && read.during !== read.setAt.path);
  // One wrong order can leave many of a file's names unset.
  return [...groupBy(found, ({ read }) => read.setAt.path).values()]
    .map(([{ read, grade }]) => ({ ...loopOf(read), ...grade }))
    .sort(worstFirst);
}

function loopOf({
  imports: trail,
  setAt,
  during,
}: EarlyRead): Pick<HiddenLoop, 'files' | 'imports'> {
  const start = trail.findIndex(({ path }) => path === setAt.path);
  const imports = trail.slice(Math.max(0, start));
  return { files: [...new Set([...imports.map(({ path }) => path), during, setAt.path])], imports };
}
