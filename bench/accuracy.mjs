// Compares `graph` with TypeScript's resolver on a clean checkout: node bench/accuracy.mjs PATH
// [--extra]
import { execFileSync } from 'node:child_process';
import { graph } from '../dist/library.js';
import { typescriptEdges } from '../test/support/typescript-oracle.mjs';

const [checkout, showExtra] = process.argv.slice(2);
const listing = execFileSync('git', ['ls-files', '-z', '--stage'], {
  cwd: checkout,
  encoding: 'utf8',
  maxBuffer: 2 ** 30,
});
const paths = listing
  .split('\0')
  .filter((record) => record.startsWith('100'))
  .map((record) => record.slice(record.indexOf('\t') + 1));

const { edges, skipped } = await graph({ cwd: checkout });
const leftOut = new Map(skipped.map(({ path, reason }) => [path, reason]));
const ours = new Map(edges.map((edge) => [`${edge.from} > ${edge.to}`, edge]));
const expected = typescriptEdges(checkout, paths);
const missed = expected.filter((edge) => !ours.has(edge));

for (const edge of missed) {
  const reason = edge
    .split(' > ')
    .map((path) => leftOut.get(path))
    .find(Boolean);
  console.log(`missed  ${edge}${reason ? `  (left out as ${reason})` : ''}`);
}
for (const edge of expected) ours.delete(edge);
if (showExtra)
  for (const { from, line, to, kind, specifier } of ours.values())
    console.log(`extra   ${from}:${line} ${kind} ${specifier} > ${to}`);
const found = expected.length - missed.length;
console.log(
  `${found} of ${expected.length} found (${((100 * found) / expected.length).toFixed(2)}%), and ${ours.size} that TypeScript does not resolve`,
);
