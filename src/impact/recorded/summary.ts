import type { Change } from '../../change/change.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import { ownValue } from '../../recording/recording.ts';
import type { StoredRecording } from '../../recording/store.ts';
import type { RecordedSelection } from './select.ts';

/** The recording that an answer rests on. */
export interface RecordingUsed {
  file: string;
  commit: string;
  /** Set where it was made with uncommitted work. */
  isEdited?: true;
  /**
   * How far the analysed commit is ahead. `commits` is null where the clone lacks the recorded one.
   */
  age: { commits: number | null; days: number };
  /** How many test files it has. */
  tests: number;
  /** The changed functions of the product that none of them ran. */
  notRun: { path: string; name: string; line: number }[];
}

const SECONDS_PER_DAY = 86_400;

export async function describeRecording(
  { head }: Change,
  { name: file, recording }: StoredRecording,
  selection: RecordedSelection,
): Promise<RecordingUsed> {
  const { commit, time, isEdited, tests } = recording;
  const days = Math.floor(((head.snapshot.commit?.time ?? time) - time) / SECONDS_PER_DAY);
  return {
    file,
    commit,
    ...(isEdited && { isEdited }),
    age: { commits: await commitsSince(head, commit), days: Math.max(0, days) },
    tests: tests.length,
    notRun: notRun(selection),
  };
}

async function commitsSince(
  { repository, snapshot }: Project,
  commit: string,
): Promise<number | null> {
  if (!snapshot.commit) return null;
  if (snapshot.commit.id === commit) return 0;
  return (
    (await repository.findCommit(commit)) && repository.countCommits(commit, snapshot.commit.id)
  );
}

/** Of a function that is newer than the recording, nothing is known. */
function notRun({ changed, known }: RecordedSelection): RecordingUsed['notRun'] {
  return [...changed].flatMap(([path, { all, after: table }]) => {
    const file = known.files.get(path);
    if (!file || !isProduct(path)) return [];
    const idle = all.flatMap(({ before, after }) => {
      const recorded =
        ownValue(file.functions, before?.id ?? '') ?? ownValue(file.functions, after?.id ?? '');
      const isIdle = file.functions
        ? recorded?.ranBy.length === 0 && !recorded.isShared
        : !file.readBy;
      return before && after && isIdle ? after : [];
    });
    return idle
      .filter(({ parent = -1 }) => !idle.some((other) => other === table.functions[parent]))
      .map(({ name, line }) => ({ path, name, line }));
  });
}
