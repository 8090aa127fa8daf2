// Records a suite at earlier commits, for the benchmarks of test selection, and times recording:
//   node bench/recording.mjs PATH FOLDER AGES [ROUNDS] -- COMMAND
// PATH is a clean checkout in which COMMAND runs the tests, so read it first. AGES are numbers of
// commits before HEAD, as in 0,50,200, and each gives FOLDER/AGE.json. Every commit runs with what
// is installed now. ROUNDS times the plain and the recorded run in turns, and then `impact`
// on the last five commits, with each recording in FOLDER and with none.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bin, median, timed } from './measure.mjs';

const split = process.argv.indexOf('--');
const [cwd, folder, ages, rounds = 0] = process.argv.slice(2, split);
const command = process.argv.slice(split + 1);
const git = (...args) => execFileSync('git', args, { cwd, encoding: 'utf8' }).trim();
if (git('status', '--porcelain') !== '') throw new Error(`${cwd} has changes. Commit them first.`);

function run([program, ...args]) {
  const start = performance.now();
  const { stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
  return { seconds: (performance.now() - start) / 1000, stderr };
}

function record(age) {
  const output = resolve(join(folder, `${age}.json`));
  rmSync(output, { force: true });
  return run([process.execPath, bin, 'record', '--output', output, '--', ...command]);
}

const head = git('rev-parse', 'HEAD');
const branch = git('branch', '--show-current');
try {
  for (const age of ages.split(',').filter(Boolean)) {
    git('checkout', '--quiet', '--force', `${head}~${age}`);
    console.log(
      record(age)
        .stderr.match(/^(warning|Recorded) .*/gm)
        ?.join('\n'),
    );
  }
} finally {
  git('checkout', '--quiet', '--force', branch || head);
}

/** The median of each job, when all run in turns. */
function inTurns(times, jobs) {
  const turns = Array.from({ length: times }, () => jobs.map((job) => job()));
  return jobs.map((_, side) => median(turns.map((turn) => turn[side])));
}

if (rounds > 0) {
  const [plain, recorded] = inTurns(rounds, [() => run(command).seconds, () => record(0).seconds]);
  const ratio = (recorded / plain).toFixed(2);
  console.log(`Plain ${plain.toFixed(1)} s, recorded ${recorded.toFixed(1)} s: ${ratio} times`);

  const files = readdirSync(folder).filter((name) => /^\d+\.json$/.test(name));
  const choices = [
    '--no-recording',
    ...files.map((name) => `--recording=${resolve(folder, name)}`),
  ];
  const impactWith = (flag) => () =>
    timed(cwd, process.execPath, [bin, 'impact', '--base', 'HEAD~5', flag]);
  const [without, ...others] = inTurns(7, choices.map(impactWith));
  for (const [at, ms] of others.entries())
    console.log(`${files[at]} adds ${(ms - without).toFixed(0)} ms to ${without.toFixed(0)} ms`);
}
