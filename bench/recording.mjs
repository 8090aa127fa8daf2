// Records a suite at earlier commits, for the benchmarks of test selection, and times recording:
//   node bench/recording.mjs PATH FOLDER AGES [ROUNDS] -- COMMAND
// PATH is a clean checkout in which COMMAND runs the tests, so read it first. AGES are numbers of
// commits before HEAD, as in 0,50,200, and each gives FOLDER/AGE.json. Every commit runs with what
// is installed now. ROUNDS times the plain and the recorded run in turns.
import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bin, median } from './measure.mjs';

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

const turns = Array.from({ length: rounds }, () => [run(command).seconds, record(0).seconds]);
if (turns.length > 0) {
  const [plain, recorded] = [0, 1].map((side) => median(turns.map((turn) => turn[side])));
  console.log(
    `Plain ${plain.toFixed(1)} s, recorded ${recorded.toFixed(1)} s: ${(recorded / plain).toFixed(2)} times`,
  );
}
