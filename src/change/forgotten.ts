import { sortedUnique } from '../base/collections.ts';
import { folderOf } from '../base/paths.ts';
import { readTexts } from '../code/texts.ts';
import type { FileChange } from '../git/repository.ts';
import { type BreakingKind, breakingKindOf, isMigration } from '../history/forgotten/kinds.ts';
import { differOnlyInLocale } from '../history/forgotten/locales.ts';
import { areOfOneType } from '../history/forgotten/siblings.ts';
import { isWorthWarning } from '../history/forgotten/worth.ts';
import type { Habit } from '../history/habits.ts';
import { cannotAffectCode, isTestCode } from '../plugins/file-roles.ts';
import { loadBackground } from './background.ts';
import type { Change } from './change.ts';
import { type Edit, findEdits } from './edits.ts';
import { type Contents, loadContents } from './partner-contents.ts';
import {
  addsWord,
  differOnlyInCase,
  differOnlyInComments,
  mayBeByHand,
  mayNeedNewText,
} from './partner-edits.ts';

/** A usual partner of a changed file that the change leaves out. */
export interface Forgotten {
  file: FileChange;
  /** Undefined where the file cannot be compared name by name. */
  edits: Edit[] | undefined;
  habit: Habit;
  /** Undefined where nothing says that it breaks. */
  kind: BreakingKind | undefined;
}

const REGISTRY_SHARE = 0.75;

/** Only those worth saying, strongest first. No content is read unless a habit is broken. */
export async function findForgotten(change: Change): Promise<Forgotten[]> {
  const files = await change.files();
  const broken = await brokenHabitsOf(change, files);
  if (broken.length === 0) return [];

  const changed = [...new Set(broken.map(({ file }) => file))];
  const partners = broken.map(({ habit }) => habit.path);
  const paths = sortedUnique([...files.map(({ path }) => path), ...partners]);
  const [contents, compared, oldTexts] = await Promise.all([
    loadContents(change.head, paths),
    findEdits(change, changed),
    readTexts(await change.base(), changed.map(formerPath)),
  ]);
  const editsOf = new Map(compared.map(({ path, edits }) => [path, edits]));
  return broken
    .filter(({ file, habit, habits }) =>
      isWorthWarning(file.path, habit, habits, contents.isGenerated),
    )
    .map(({ file, habit }) => ({
      file,
      habit,
      edits: editsOf.get(file.path),
      kind: breakingKindOf(file.path, habit.path, contents.isGenerated),
    }))
    .filter((forgotten) => concernsPartner(forgotten, { files, contents, oldTexts }))
    .sort((a, b) => b.habit.strength - a.habit.strength);
}

function formerPath({ path, oldPath }: FileChange): string {
  return oldPath ?? path;
}

async function brokenHabitsOf(
  change: Change,
  files: FileChange[],
): Promise<{ file: FileChange; habit: Habit; habits: Habit[] }[]> {
  const edited = files.filter(
    ({ path, status, edited }) =>
      edited && (status === 'modified' || status === 'renamed') && !isTestCode(path),
  );
  // What a sweeping change leaves out says as little as what it includes.
  if (edited.length === 0 || files.length > change.head.config.history.sweepingCommitFiles)
    return [];
  const habitsByPath = new Map((await loadBackground(await change.base())).habits);
  const touched = new Set(files.flatMap(({ path, oldPath }) => [path, oldPath]));
  return edited.flatMap((file) => {
    const habits = habitsByPath.get(formerPath(file)) ?? [];
    return habits
      .filter(({ path }) => !touched.has(path))
      .map((habit) => ({ file, habit, habits }));
  });
}

interface Circumstances {
  files: FileChange[];
  contents: Contents;
  oldTexts: Map<string, string>;
}

/** Whether this edit, in this change, is of the sort that the partner follows. */
function concernsPartner(
  forgotten: Forgotten,
  { files, contents, oldTexts }: Circumstances,
): boolean {
  const { file, edits, habit, kind } = forgotten;
  const before = oldTexts.get(formerPath(file)) ?? '';
  const after = contents.textOf(file.path);
  if (edits ? edits.length === 0 : differOnlyInComments(file.path, before, after)) return false;
  switch (kind) {
    case 'generated':
      return true;
    case 'source':
      if (!mayBeByHand(before, after)) return false;
      // Any other file of the change that is written by hand may be the source.
      return files.every(({ path }) => contents.isGenerated(path) || cannotAffectCode(path));
    case 'schema':
      return !differOnlyInCase(before, after) && !isReplacedMigration(habit.path, files);
    case 'translation':
      if (differOnlyInLocale(file.path, habit.path)) return !differOnlyInCase(before, after);
      return addsWord(before, after) && mayNeedNewText(before, after, contents.textOf(habit.path));
    default:
      return addsWord(before, after) && concernsOrdinaryPartner(forgotten, files, contents);
  }
}

/** A migration is seldom edited once it has run. A new one stands in for it. */
function isReplacedMigration(partner: string, files: FileChange[]): boolean {
  return (
    isMigration(partner) &&
    files.some(({ path, status }) => status === 'added' && folderOf(path) === folderOf(partner))
  );
}

function concernsOrdinaryPartner(
  { file, edits, habit }: Forgotten,
  files: FileChange[],
  contents: Contents,
): boolean {
  // Two lists in which each new plugin is entered owe each other nothing when no plugin comes.
  const areRegistries = habit.withNewFile >= REGISTRY_SHARE * habit.together;
  if (areRegistries && !files.some(({ status }) => status === 'added')) return false;
  if (isTestCode(habit.path)) {
    const runsDifferently = edits?.some(({ waves }) => waves.includes('runtime')) ?? true;
    return runsDifferently && !files.some(({ path }) => isTestCode(path));
  }
  if (edits?.every(({ waves }) => waves.length === 0)) return false;
  return !(areOfOneType(file.path, habit.path) && contents.areParallel(file.path, habit.path));
}
