// Breaks one thing at a time, runs the whole suite, and compares the test files that fail with
// those that impact selects:
//   node bench/real-failures.mjs PATH TRUTH.json [BREAKS] [SEED] [--recording FILE]... [-- RUNNER'S ARGUMENTS]
// PATH is a clean checkout in which Vitest, Jest or pytest is installed. Its suite is run, so read
// it first. What fails is kept in TRUTH.json, and a second run only selects again.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { broken, possibleBreaks } from './breaking/breaks.mjs';
import { suiteIn } from './breaking/suites.mjs';
import { percent } from './measure.mjs';

const SHARES = { function: 0.5, constant: 0.2, 'data file': 0.15, 'deleted file': 0.15 };

const split = process.argv.includes('--') ? process.argv.indexOf('--') : process.argv.length;
const { values, positionals } = parseArgs({
  args: process.argv.slice(2, split),
  options: { recording: { type: 'string', multiple: true, default: [] } },
  allowPositionals: true,
});
const [source, truthFile, amount = 40, seed = 1] = positionals;
const dir = realpathSync(source);
const git = (...args) => execFileSync('git', args, { cwd: dir, encoding: 'utf8' }).trim();
if (git('status', '--porcelain') !== '') throw new Error(`${dir} has changes. Commit them first.`);

async function withBreak(item, work) {
  const file = join(dir, item.path);
  const text = broken(readFileSync(file, 'utf8'), item);
  if (text === null) rmSync(file);
  else writeFileSync(file, text);
  try {
    return await work();
  } finally {
    git('checkout', '--quiet', '--', '.');
  }
}

function chooseBreaks(runner) {
  const lot = ({ path, line }) =>
    createHash('sha1').update(`${seed} ${path} ${line}`).digest('hex');
  const all = possibleBreaks(dir, git('ls-files').split('\n'), runner === 'pytest')
    .map((item) => ({ item, lot: lot(item) }))
    .sort((a, b) => a.lot.localeCompare(b.lot));
  return Object.entries(SHARES).flatMap(([kind, share]) =>
    all
      .flatMap(({ item }) => (item.kind === kind ? item : []))
      .slice(0, Math.round(amount * share)),
  );
}

async function findTruth() {
  const suite = suiteIn(dir, process.argv.slice(split + 1));
  const start = Date.now();
  const first = suite.run();
  const timeout = 4 * (Date.now() - start) + 20_000;
  const second = suite.run();
  const tests = first.ran.filter((path) => ![...first.failed, ...second.failed].includes(path));
  if (tests.length === 0) throw new Error('No test file passes.');
  const breaks = [];
  for (const item of chooseBreaks(suite.runner)) {
    const [result, related] = await withBreak(item, () => [
      suite.run(timeout),
      suite.related(item.path),
    ]);
    if (!result) {
      console.log(`Left out, since the runner hung or died: ${item.path}:${item.line}`);
      continue;
    }
    // A file that did not run counts as failed: its set-up or the runner broke.
    const failed = tests.filter(
      (path) => result.failed.includes(path) || !result.ran.includes(path),
    );
    breaks.push({ ...item, failed, related });
  }
  return { commit: git('rev-parse', 'HEAD'), runner: suite.runner, tests, breaks };
}

if (!existsSync(truthFile)) writeFileSync(truthFile, JSON.stringify(await findTruth()));
const { runner, tests, breaks } = JSON.parse(readFileSync(truthFile, 'utf8'));
const { impact } = await import('../dist/library.js');

const methods = {
  impact: { recording: false },
  'impact --safe': { recording: false, safe: true },
  ...Object.fromEntries(
    values.recording.map((file) => [`impact with ${file}`, { recording: resolve(file) }]),
  ),
};
const tallies = {};
for (const item of breaks) {
  const selections = item.related ? { [`${runner}'s own`]: { selected: item.related } } : {};
  await withBreak(item, async () => {
    for (const [name, method] of Object.entries(methods)) {
      const { tests: picked, blindSpots } = await impact({ cwd: dir, base: 'HEAD', ...method });
      const isAdmitted = !method.safe && blindSpots.length > 0;
      selections[name] = { selected: picked.map(({ path }) => path), isAdmitted };
    }
  });
  for (const [name, { selected, isAdmitted }] of Object.entries(selections)) {
    const missed = item.failed.filter((path) => !selected.includes(path));
    tallies[name] ??= { selected: 0, missed: 0, inSilence: 0 };
    tallies[name].selected += tests.filter((path) => selected.includes(path)).length;
    tallies[name].missed += missed.length;
    tallies[name].inSilence += isAdmitted ? 0 : missed.length;
    if (missed.length > 0 && !isAdmitted && name.startsWith('impact'))
      console.log(
        `${name} misses ${missed.length}, such as ${missed[0]}: ${item.kind} at ${item.path}:${item.line}`,
      );
  }
}
const failures = breaks.reduce((sum, { failed }) => sum + failed.length, 0);
const whole = breaks.length * tests.length;
console.log(
  `${breaks.length} breaks, ${tests.length} test files, ${percent(failures, whole)} fail`,
);
for (const [name, { selected, missed, inSilence }] of Object.entries(tallies))
  console.log(
    `${name}: selects ${percent(selected, whole)}, misses ${missed}, ${inSilence} of them in silence, precision ${((failures - missed) / selected).toFixed(3)}`,
  );
