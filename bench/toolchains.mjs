// Compares `graph` with a language's own toolchain on a clean checkout:
//   node bench/toolchains.mjs go PATH
//   node bench/toolchains.mjs java PATH SOURCE_ROOT
//   node bench/toolchains.mjs c PATH SOURCE_FOLDER [FLAGS OF GCC]
//   node bench/toolchains.mjs rust PATH CRATE_ROOT [FLAGS OF RUSTC]
// It prints each edge that is missed or extra. Nothing is downloaded, and no build script is run.
import { realpathSync } from 'node:fs';
import { graph } from '../dist/library.js';

const [language, path, ...options] = process.argv.slice(2);
const checkout = realpathSync(path);
const { oracle } = await import(`./toolchains/${language}.mjs`);
const { edges, skipped } = await graph({ cwd: checkout });
const leftOut = new Set(skipped.map(({ path }) => path));

// `files` are those that the toolchain compiled. Of the rest it says nothing.
const { files, pairs, isTransitive } = await oracle(checkout, options);
const counts = ([from, to]) =>
  from !== to && [from, to].every((file) => files.has(file) && !leftOut.has(file));
const labelled = (list) => new Set(list.filter(counts).map((pair) => pair.join(' > ')));

const targets = new Map();
for (const { from, to } of edges) targets.set(from, [...(targets.get(from) ?? []), to]);
function reachOf(start) {
  const reach = new Set([start]);
  for (const file of reach) for (const to of targets.get(file) ?? []) reach.add(to);
  return [...reach];
}

const expected = labelled(pairs);
const ours = labelled(
  isTransitive
    ? [...new Set(pairs.map(([from]) => from))].flatMap((from) =>
        reachOf(from).map((to) => [from, to]),
      )
    : edges.map(({ from, to }) => [from, to]),
);
const missed = [...expected].filter((pair) => !ours.has(pair));
for (const pair of missed) console.log(`missed  ${pair}`);
for (const pair of ours) if (!expected.has(pair)) console.log(`extra   ${pair}`);

const found = expected.size - missed.length;
const share = (whole) => `${((100 * found) / whole).toFixed(2)}% (${found} of ${whole})`;
console.log(`${files.size} files: recall ${share(expected.size)}, precision ${share(ours.size)}`);
