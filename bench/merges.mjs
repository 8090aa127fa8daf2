// Replays history as merges with no merge driver: node bench/merges.mjs PATH [COMMITS]
// Each commit becomes a branch that forked ten commits earlier, and is merged into the commit before it.
import { spawnSync } from 'node:child_process';
import { importSource } from '../scripts/import-source.mjs';
import { percent, throwawayClone } from './measure.mjs';

const AHEAD = 10;
const [source, wanted = 200] = process.argv.slice(2);
const { dir, git } = throwawayClone(source, '--no-checkout');
const { answer, rebuildIndex } = await importSource('bench/internals.mjs');
const line = git([
  'rev-list',
  '--first-parent',
  '--reverse',
  `--max-count=${Number(wanted) + AHEAD + 1}`,
  'HEAD',
]).split('\n');

function indexOf(commit, before, mayRepin) {
  return answer({ cwd: dir, ref: commit }, async (project) => {
    const age = before ? project.snapshot.commit.time - Date.parse(before.pin.date) / 1000 : 0;
    const repin = mayRepin && age > project.config.index.warnAfterDays * 86_400;
    const { json, markdown, pin } = await rebuildIndex(project, before?.json ?? null, repin ? 'always' : 'if old');
    return { json, markdown: markdown(null), pin, warnings: [] };
  });
}

/** The merged tree, or null on a conflict. This git cannot be told a merge base, so three commits stand in. */
function merge(base, ours, theirs) {
  const parent = git(['commit-tree', '-m', 'base', base]);
  const sides = [ours, theirs].map((tree, side) => git(['commit-tree', '-m', `side ${side}`, '-p', parent, tree]));
  const { status, stdout } = spawnSync('git', ['merge-tree', '--write-tree', ...sides], { cwd: dir, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : null;
}

function treeOf({ json, markdown }) {
  const entry = (name, text) => `100644 blob ${git(['hash-object', '-w', '--stdin'], text)}\t${name}\n`;
  return git(['mktree'], entry('json', json) + entry('markdown', markdown));
}

// Main moves its pin as the hooks would: once it is past its threshold.
const main = [];
const tally = { merges: 0, conflicts: 0, stale: 0, changed: 0 };
for (const [at, commit] of line.entries()) {
  const previous = main[at - 1];
  const unmoved = previous && (await indexOf(commit, previous, false));
  main.push(await indexOf(commit, previous, true));
  if (at <= AHEAD) continue;
  if (unmoved.json !== previous.json || unmoved.markdown !== previous.markdown) tally.changed += 1;

  const fork = at - 1 - AHEAD;
  const branchTree = merge(...[at - 1, fork, at].map((position) => `${line[position]}^{tree}`));
  const sourceTree = branchTree && merge(`${line[fork]}^{tree}`, `${line[at - 1]}^{tree}`, branchTree);
  if (!sourceTree) continue;
  const branch = await indexOf(git(['commit-tree', '-m', 'branch', '-p', line[fork], branchTree]), main[fork], false);
  const expected = await indexOf(git(['commit-tree', '-m', 'merged', '-p', line[at - 1], sourceTree]), previous, false);
  const merged = merge(...[main[fork], previous, branch].map(treeOf));
  tally.merges += 1;
  if (merged === treeOf(expected)) continue;
  tally[merged ? 'stale' : 'conflicts'] += 1;
  console.log(`${merged ? 'stale' : 'conflict'}  ${git(['log', '-1', '--format=%h %s', commit])}`);
}
console.log(`conflicts ${percent(tally.conflicts, tally.merges)}, stale after a clean merge ${tally.stale}`);
console.log(`commits that change the index, pin moves aside: ${percent(tally.changed, line.length - AHEAD - 1)}`);
