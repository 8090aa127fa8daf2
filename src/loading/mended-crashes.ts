import { groupBy } from '../base/collections.ts';
import type { Change } from '../change/change.ts';
import { reversed } from '../change/change.ts';
import { mishapsOf } from './changed-loading.ts';
import type { EarlyRead } from './early-read.ts';

/** Its paths and lines are the base's. */
export interface MendedCrash extends Pick<EarlyRead, 'name' | 'readAt' | 'setAt' | 'outcome'> {
  entry: string;
}

/** The crashes that undoing the change would bring, one for each file that set a name too late. */
export async function mendedCrashes(change: Change): Promise<MendedCrash[]> {
  if (change.baseline.doubt || (await change.files()).length === 0) return [];
  const undoing = await reversed(change);
  const crashes = (await mishapsOf(undoing, false)).filter(
    ({ isCrash, age }) => isCrash && age === 'new',
  );
  return [...groupBy(crashes, ({ read }) => read.setAt.path).values()].map(([{ read, entry }]) => {
    const { name, readAt, setAt, outcome, imports, during } = read;
    return { entry: entry?.path ?? imports[0]?.path ?? during, name, readAt, setAt, outcome };
  });
}
