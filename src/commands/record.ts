import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { groupBy, type NonEmpty } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { count, shortId, someOf } from '../base/wording.ts';
import { openChange } from '../change/change.ts';
import { loadSources } from '../code/sources.ts';
import { readTexts } from '../code/texts.ts';
import type { Commit } from '../git/repository.ts';
import { takeSnapshot } from '../git/snapshot.ts';
import { dialectOf, followsNames } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { buildRecording } from '../recording/build.ts';
import { type Destination, openDestination } from '../recording/destination.ts';
import { haveSameSnapshot, mergeRecordings } from '../recording/merge.ts';
import type { Recording } from '../recording/recording.ts';
import { runRecorded } from '../recording/run.ts';
import { openRecording } from '../recording/store.ts';
import { readTakes } from '../recording/takes.ts';
import { type Answer, answer, type Options } from './answer.ts';

export interface RecordOptions extends Pick<Options, 'cwd' | 'onProgress'> {
  output?: string | undefined;
}

export interface RecordResult extends Answer {
  /** The command's own. */
  exitStatus: number;
  /** Absent where nothing was recorded. */
  saved?: { file: string; tests: number; inAll: number };
}

const NOTHING_RECORDED =
  'No test file was recorded, and no recording was changed. The command must run Vitest, Jest, `node --test` or pytest on this machine, and hand on NODE_OPTIONS, PYTHONPATH and the TOOLKIT_RECORD variables.';

const BYTECODE = /\.co_(code|consts|names|stacksize)\b|^\s*(import|from) dis\b/m;

async function looksAtBytecode(project: Project): Promise<boolean> {
  const { files } = await loadSources(project);
  const texts = await readTexts(
    project,
    [...files.keys()].filter((path) => dialectOf(path) === 'python'),
  );
  return [...texts.values()].some((text) => BYTECODE.test(text));
}

/** Runs the user's test command, and stores what each test file ran and read. */
export function record(command: NonEmpty<string>, options: RecordOptions): Promise<RecordResult> {
  return answer(options, async (project) => {
    const { root } = placeOf(project);
    const destination = await openDestination(project, root, options.output, options.cwd);
    // Uncommitted files are read from the disk, where the tests may change them.
    await loadSources(project);
    const scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'toolkit-record-')));
    try {
      const exitStatus = await runRecorded({
        command,
        cwd: resolve(options.cwd ?? '.'),
        root,
        scratch,
        needsPlainCode: await looksAtBytecode(project),
      });
      try {
        return { exitStatus, ...(await keep(project, scratch, destination)) };
      } catch (error) {
        // The tests' verdict matters more than the recording.
        if (exitStatus === 0 || !(error instanceof ToolkitError)) throw error;
        return { exitStatus, warnings: [{ message: `${error.message} ${error.hint}` }] };
      }
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  });
}

/** Makes a recording of what the recorders left in `scratch`. */
async function keep(
  project: Project,
  scratch: string,
  destination: Destination,
): Promise<Pick<RecordResult, 'warnings' | 'saved'>> {
  const edited = await editedMeanwhile(project);
  if (edited.length > 0) {
    const message = `Nothing was recorded, since ${someOf(edited, 3)} changed while the tests ran. Run the command again.`;
    return { warnings: [{ message }] };
  }
  const { recording, failed } = await buildRecording(project, placeOf(project), readTakes(scratch));
  if (recording.tests.length + failed.size === 0)
    return { warnings: [{ message: NOTHING_RECORDED }] };

  const uncommitted = await (await openChange(project, 'HEAD')).files();
  if (uncommitted.length > 0) recording.isEdited = true;
  return {
    warnings: [
      ...gapWarnings(failed, 'not recorded'),
      ...gapWarnings(gapsOf(recording), 'recorded only in part'),
    ],
    ...(await saveIn(destination, recording, new Set(failed.keys()))),
  };
}

/** Joins the recordings of a run's shards. */
export function mergeShards(
  [first, ...others]: NonEmpty<string>,
  options: RecordOptions,
): Promise<RecordResult> {
  return answer(options, async (project) => {
    const open = async (name: string): Promise<Recording> =>
      (await openRecording(project, resolve(options.cwd ?? '.', name), name)).recording;
    const shards: NonEmpty<Recording> = [await open(first)];
    for (const name of others) {
      const shard = await open(name);
      if (!haveSameSnapshot(shards[0], shard))
        throw new ToolkitError(
          `${first} (${shortId(shards[0].commit)}) and ${name} (${shortId(shard.commit)}) were recorded on different files.`,
          'Merge only the shards of one run.',
        );
      shards.push(shard);
    }
    const destination = await openDestination(
      project,
      placeOf(project).root,
      options.output,
      options.cwd,
    );
    return { exitStatus: 0, warnings: [], ...(await saveIn(destination, mergeRecordings(shards))) };
  });
}

function placeOf({ repository: { root }, snapshot: { commit } }: Project): {
  root: string;
  commit: Commit;
} {
  if (root === null)
    throw new ToolkitError('A bare repository has no tests to run.', 'Record in a checkout.');
  if (commit === null)
    throw new ToolkitError('A recording names its commit, and there is none yet.', 'Commit first.');
  return { root: realpathSync.native(root), commit };
}

/** The places that the recorders saw would no longer be those of the snapshot. */
async function editedMeanwhile({ repository, snapshot }: Project): Promise<string[]> {
  const { entries } = await takeSnapshot(repository, {});
  return [...snapshot.entries.values()].flatMap(({ path, id }) =>
    followsNames(path) && entries.get(path)?.id !== id ? path : [],
  );
}

async function saveIn(
  destination: Destination,
  recording: Recording,
  failed?: ReadonlySet<string>,
): Promise<Pick<RecordResult, 'saved'>> {
  const whole = await destination.save(recording, failed);
  return {
    saved: { file: destination.name, tests: recording.tests.length, inAll: whole.tests.length },
  };
}

function gapsOf({ tests }: Recording): Map<string, string> {
  return new Map(tests.flatMap(({ path, gap }) => (gap ? [[path, gap]] : [])));
}

function gapWarnings(reasons: ReadonlyMap<string, string>, state: string): Warning[] {
  const byReason = groupBy([...reasons.keys()], (path) => reasons.get(path));
  return [...byReason].map(([reason, paths]) => ({
    message: `${count(paths.length, 'test file')} ${state} (${reason}): ${someOf(paths, 3)}`,
  }));
}
