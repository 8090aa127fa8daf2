// Prints what `missing-cochange` says of the last commits, each taken as a change of its own, for
// labelling: node bench/cochange-warnings.mjs PATH...
import { importSource } from '../scripts/import-source.mjs';

const {
  answer,
  brokenHabits,
  habitsOf,
  isWorthWarning,
  loadHistory,
  missingCochange,
  openChange,
  replay,
  strongest,
  warningThreshold,
  COCHANGE_COMMITS,
} = await importSource('bench/internals.mjs');

const COMMITS = 400;

/**
 * The rule reads the whole log again for each commit. So one replay first picks those on which it
 * could speak: those that break a habit which is worth a warning, or would be for a generated file.
 */
async function suspectsOf(project) {
  const history = await loadHistory(project, { commits: COCHANGE_COMMITS + COMMITS });
  const strengths = [];
  const commits = [];
  await replay(project, history, (id, touches, before) => {
    const files = touches.map(({ file }) => file);
    const threshold = warningThreshold(strengths);
    strengths.push(strongest(brokenHabits(before, files)));
    const isSuspect = touches.some(({ file, path }) => {
      const habits = habitsOf(before, file).filter(({ strength }) => strength >= threshold);
      return habits.some(
        (habit) =>
          !files.includes(habit.file) &&
          isWorthWarning(path, habit, habits, (other) => other === habit.path),
      );
    });
    commits.push({ id, isSuspect });
  });
  const subjects = new Map(history.log.map(({ id, subject }) => [id, subject]));
  return { commits: commits.slice(-COMMITS), subjects, warnings: [] };
}

async function judge(project) {
  const change = await openChange(project, `${project.snapshot.commit.id}^`);
  return { problems: await missingCochange.judge(change), warnings: [] };
}

for (const cwd of process.argv.slice(2)) {
  const { commits, subjects } = await answer({ cwd, ref: 'HEAD' }, suspectsOf);
  let warned = 0;
  for (const { id } of commits.filter(({ isSuspect }) => isSuspect)) {
    const { problems } = await answer({ cwd, ref: id }, judge);
    if (problems.length === 0) continue;
    warned += 1;
    console.log(`${id.slice(0, 9)} ${subjects.get(id)}`);
    for (const { message, hint, minor } of problems)
      console.log(`  ${message} ${minor ? '(minor)' : hint}`);
  }
  console.log(`${cwd}: ${warned} of ${commits.length} commits warned\n`);
}
