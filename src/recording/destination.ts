import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { writeAtomically } from '../base/atomic-write.ts';
import { causeOf, errorCode, ToolkitError } from '../base/errors.ts';
import { withLock } from '../base/lock.ts';
import { LOCAL_FOLDER, LOCAL_RECORDING } from '../base/own-files.ts';
import { isInside } from '../base/paths.ts';
import { prepareLocalFolder, safeLocation } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
import { isMeantAsRecording, parseRecording, recordingText } from './format.ts';
import { haveSameSnapshot, mergeRecordings } from './merge.ts';
import type { Recording } from './recording.ts';
import { pathInRepository, requireUntracked } from './store.ts';

export interface Destination {
  name: string;
  /**
   * Adds to a recording of the same snapshot, and replaces any other. The tests in `failed` are
   * taken out.
   */
  save(recording: Recording, failed?: ReadonlySet<string>): Promise<Recording>;
}

/** Checks the place before the tests run, so that no run is in vain. */
export async function openDestination(
  project: Project,
  root: string,
  output: string | undefined,
  cwd = '.',
): Promise<Destination> {
  const name = output ?? LOCAL_RECORDING;
  const file = output === undefined ? safeLocation(root, LOCAL_RECORDING) : resolve(cwd, output);
  const earlier = (): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');
  await explained(name, async () => {
    if (isInside(join(root, LOCAL_FOLDER), file) || output === undefined) prepareLocalFolder(root);
    mkdirSync(dirname(file), { recursive: true });
    await requireUntracked(project, file, name);
    if (output !== undefined && earlier() !== '' && !isMeantAsRecording(earlier()))
      throw new ToolkitError(
        `${name} exists, and is no recording.`,
        'Name another file with --output.',
      );
  });
  return {
    name,
    save: (recording, failed) =>
      explained(name, () =>
        withLock(`${file}.lock`, async () => {
          const former = usableIn(earlier(), name);
          const whole = mergeRecordings(
            former && haveSameSnapshot(former, recording) ? [recording, former] : [recording],
            failed,
          );
          // A run in which everything failed is no reason to lose an older recording.
          if (whole.tests.length === 0 && former?.commit !== recording.commit) return whole;
          keepUntracked(project, file);
          writeAtomically(file, recordingText(whole));
          return whole;
        }),
      ),
  };
}

function usableIn(text: string, name: string): Recording | undefined {
  try {
    return parseRecording(text, name);
  } catch (error) {
    if (error instanceof ToolkitError) return undefined;
    throw error;
  }
}

/** The clone's own list of ignored files is no file of the user's project. */
function keepUntracked(project: Project, file: string): void {
  const path = pathInRepository(project, file);
  if (path === undefined || isInside(LOCAL_FOLDER, path) || isInside('.git', path)) return;
  const list = join(project.repository.commonDir, 'info', 'exclude');
  const line = `/${path.replace(/[\\*?[\] ]/g, '\\$&')}`;
  mkdirSync(dirname(list), { recursive: true });
  if (!existsSync(list) || !readFileSync(list, 'utf8').split('\n').includes(line))
    appendFileSync(list, `\n${line}\n`);
}

async function explained<Value>(name: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    const cause = errorCode(error) === 'EISDIR' ? 'it is a folder' : causeOf(error);
    throw new ToolkitError(
      `${name} cannot be written: ${cause}.`,
      'Mend that, or name another file with --output.',
    );
  }
}
