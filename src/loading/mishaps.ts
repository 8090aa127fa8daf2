import { isTestCode } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import type { Doors } from './doors.ts';
import { isUnavoidable } from './doors.ts';
import type { EarlyRead } from './early-read.ts';
import { distinct, isCrash } from './early-read.ts';
import type { Entry } from './entries.ts';
import type { EntryRun } from './from-entries.ts';
import { runEntries } from './from-entries.ts';
import type { Mend } from './mend.ts';
import { smallestMend } from './mend.ts';

/** An early read that happens when a real entry is loaded. */
export interface Mishap {
  read: EarlyRead;
  /** Absent where it happens whichever file is loaded first. */
  entry?: Entry | undefined;
  /** False where the program may well work all the same, or may never be loaded that way. */
  isCrash: boolean;
  /** Absent where no moved or redirected import helps. */
  mend?: Mend | undefined;
}

/** Finding a mend takes several more runs. */
const MOST_MISHAPS = 20;

export async function findMishaps(
  project: Project,
  tangle: readonly string[],
  doors: Doors,
  possible: readonly { door: string; read: EarlyRead }[],
): Promise<Mishap[]> {
  const runs: Run[] = await runEntries(project, tangle, doors);
  if (!runs.some((run) => run.reads.some((read) => crashes(run, read)))) {
    const hopeless = possible
      .filter(
        ({ read }) => isCrash(read) && (read.outcome === 'throws' || !isTestCode(read.during)),
      )
      .slice(0, MOST_MISHAPS)
      .find(({ read }) => isUnavoidable(read, tangle, doors));
    if (hopeless)
      runs.push({
        reads: [hopeless.read],
        isSureEntry: true,
        world: doors.world,
        starts: [{ path: hopeless.door }],
      });
  }
  const found = runs
    .flatMap((run) => run.reads.map((read) => ({ run, read, isCrash: crashes(run, read) })))
    .sort((a, b) => Number(b.isCrash) - Number(a.isCrash));
  // Beside a crash, what only may go wrong is mostly its echo.
  const hasCrash = found.some((item) => item.isCrash);
  return distinct(found.filter((item) => item.isCrash || !hasCrash))
    .slice(0, MOST_MISHAPS)
    .map(({ run: { entry, world, starts }, read, isCrash }) => ({
      read,
      entry,
      isCrash,
      mend: smallestMend(read, world, starts),
    }));
}

type Run = Omit<EntryRun, 'entry'> & Pick<Mishap, 'entry'>;

/** A test that goes on with `undefined` may never touch that value, and then passes. */
function crashes({ entry, isSureEntry }: Run, read: EarlyRead): boolean {
  return isSureEntry && isCrash(read) && (entry?.kind !== 'test' || read.outcome === 'throws');
}
