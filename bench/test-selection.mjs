// Edits one function at a time, and compares impact's tests with those that really ran it:
//   node bench/test-selection.mjs PATH TRUTH.json [SAMPLE]
// TRUTH.json is { commit, tests: [path], functions: [{ path, line, column, tests: [position in
// tests] }] }, where line and column lie just inside the function's opening brace.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { impact } from '../dist/library.js';
import { throwawayClone } from './measure.mjs';

const [source, truthFile, sample] = process.argv.slice(2);
const { commit, tests, functions } = JSON.parse(readFileSync(truthFile, 'utf8'));
const { dir, git } = throwawayClone(source, '--no-checkout');
git(['checkout', '--quiet', commit]);

const stride = Math.ceil(functions.length / (sample ?? functions.length));
const chosen = functions.filter((_, position) => position % stride === 0);
const tally = { right: 0, picked: 0, ran: 0, rightFirst: 0 };
for (const { path, line, column, tests: positions } of chosen) {
  const file = join(dir, path);
  const original = readFileSync(file, 'utf8');
  const edit = (text, at) =>
    at === line - 1 ? `${text.slice(0, column)} edited();${text.slice(column)}` : text;
  writeFileSync(file, original.split('\n').map(edit).join('\n'));
  const picked = (await impact({ cwd: dir, base: 'HEAD' })).tests
    .map((test) => test.path)
    .filter((test) => tests.includes(test));
  writeFileSync(file, original);

  const ran = new Set(positions.map((position) => tests[position]));
  tally.right += picked.filter((test) => ran.has(test)).length;
  tally.picked += picked.length;
  tally.ran += ran.size;
  tally.rightFirst += Number(ran.has(picked[0]));
}
const share = (part, whole) => (part / whole).toFixed(3);
console.log(
  `${chosen.length} functions: recall ${share(tally.right, tally.ran)}, precision ${share(tally.right, tally.picked)}, first pick ${share(tally.rightFirst, chosen.length)}`,
);
