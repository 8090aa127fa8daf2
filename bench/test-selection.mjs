// Edits one function at a time, and compares impact's tests with those that really ran it:
//   node bench/test-selection.mjs PATH TRUTH.json [SAMPLE] [--recording FILE]...
// TRUTH.json is { commit, tests: [path], functions: [{ path, line, column, tests: [position in
// tests] }] }, where line and column lie just inside the function's opening brace, or in Python
// before one of its statements.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { impact } from '../dist/library.js';
import { throwawayClone } from './measure.mjs';

const { values, positionals } = parseArgs({
  options: { recording: { type: 'string', multiple: true } },
  allowPositionals: true,
});
const [source, truthFile, sample] = positionals;
const { commit, tests, functions } = JSON.parse(readFileSync(truthFile, 'utf8'));
const { dir, git } = throwawayClone(source, '--no-checkout');
git(['checkout', '--quiet', commit]);

const stride = Math.ceil(functions.length / (sample ?? functions.length));
const chosen = functions.filter((_, position) => position % stride === 0);
const tallies = (values.recording ?? [false]).map((file) => ({
  recording: file && resolve(file),
  right: 0,
  picked: 0,
  ran: 0,
  rightFirst: 0,
}));
for (const { path, line, column, tests: positions } of chosen) {
  const file = join(dir, path);
  const original = readFileSync(file, 'utf8');
  const call = path.endsWith('.py') ? `edited()\n${' '.repeat(column)}` : ' edited();';
  const edit = (text, at) =>
    at === line - 1 ? text.slice(0, column) + call + text.slice(column) : text;
  writeFileSync(file, original.split('\n').map(edit).join('\n'));
  const ran = new Set(positions.map((position) => tests[position]));
  for (const tally of tallies) {
    const picked = (await impact({ cwd: dir, base: 'HEAD', recording: tally.recording })).tests
      .map((test) => test.path)
      .filter((test) => tests.includes(test));
    tally.right += picked.filter((test) => ran.has(test)).length;
    tally.picked += picked.length;
    tally.ran += ran.size;
    tally.rightFirst += Number(ran.has(picked[0]));
  }
  writeFileSync(file, original);
}
const share = (part, whole) => (part / whole).toFixed(3);
for (const { recording, right, picked, ran, rightFirst } of tallies)
  console.log(
    `${recording || 'The code alone'}, ${chosen.length} functions: recall ${share(right, ran)}, precision ${share(right, picked)}, first pick ${share(rightFirst, chosen.length)}`,
  );
