// Replays history as a team with the hooks would have made it, on a host that merges with no
// driver:
//   node bench/merges.mjs PATH [COMMITS] [lag | real]
// lag:  each commit becomes a branch that forked ten commits earlier.
// real: each merge becomes a branch that forked where it really did, and other commits go straight to main.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { importSource } from '../scripts/import-source.mjs';
import { percent, throwawayClone } from './measure.mjs';

const LAG = 10;
const INDEX_FILES = ['PROJECT_INDEX.json', 'PROJECT_INDEX.md'];
const CONFIG = '.toolkit/config.yml';

const [source, wanted = 200, model = 'lag'] = process.argv.slice(2);
const { dir, git } = throwawayClone(source, '--no-checkout');
const { answer, assessFreshness, mergeJson, rebuildIndex } =
  await importSource('bench/internals.mjs');
const history = git([
  'log',
  '--first-parent',
  '--reverse',
  `--max-count=${Number(wanted) + 1}`,
  '--format=%H %ct %P',
])
  .split('\n')
  .map((line) => line.split(' '))
  .map(([id, time, ...parents]) => ({ id, time, parents }));
const store = (text) => git(['hash-object', '-w', '--stdin'], text);
const config = store(readFileSync(new URL('../templates/config.yml', import.meta.url)));
git(['remote', 'remove', 'origin']);
git(['update-ref', '-d', 'HEAD']);

/**
 * The merged tree, or null on a conflict. This git cannot be told a merge base, so three commits
 * stand in.
 */
function merge(base, ours, theirs) {
  const parent = git(['commit-tree', '-m', 'base', `${base}^{tree}`]);
  const sides = [ours, theirs].map((tree, side) =>
    git(['commit-tree', '-m', `${side}`, '-p', parent, `${tree}^{tree}`]),
  );
  const { status, stdout } = spawnSync('git', ['merge-tree', '--write-tree', ...sides], {
    cwd: dir,
    encoding: 'utf8',
  });
  return status === 0 ? stdout.trim() : null;
}

/** An index is a tree of the two files. */
const indexTree = (texts) =>
  git(
    ['mktree'],
    INDEX_FILES.map((name, at) => `100644 blob ${store(texts[at])}\t${name}\n`).join(''),
  );
const jsonOf = (index) => git(['cat-file', 'blob', `${index}:${INDEX_FILES[0]}`]);

function stage(sources, index) {
  git(['read-tree', sources]);
  git(['update-index', '--add', '--cacheinfo', `100644,${config},${CONFIG}`]);
  if (index) git(['update-index', '--add', '--index-info'], `${git(['ls-tree', index])}\n`);
}

/** What pre-commit makes of `sources`, on `branch`, when main is at `tip`. */
async function preCommit(branch, tip, sources, json) {
  for (const name of ['main', branch]) git(['update-ref', `refs/heads/${name}`, tip]);
  git(['symbolic-ref', 'HEAD', `refs/heads/${branch}`]);
  stage(sources);
  const { texts } = await answer({ cwd: dir, staged: true }, async (project) => {
    const rebuilt = await rebuildIndex(project, json && `${json.trimEnd()}\n`, 'if old');
    return { texts: [rebuilt.json, rebuilt.markdown(null)], warnings: [] };
  });
  return indexTree(texts);
}

function commitToMain(parent, { id, time }, index, isSquash) {
  stage(id, index);
  const date = `${time} +0000`;
  const committer = isSquash ? { GIT_COMMITTER_EMAIL: 'noreply@github.com' } : {};
  const env = { ...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...committer };
  const args = [
    'commit-tree',
    '-m',
    git(['log', '-1', '--format=%s', id]),
    '-p',
    parent,
    git(['write-tree']),
  ];
  const commit = spawnSync('git', args, { cwd: dir, env, encoding: 'utf8' }).stdout.trim();
  git(['update-ref', 'refs/heads/main', commit]);
  git(['symbolic-ref', 'HEAD', 'refs/heads/main']);
  return { commit, index };
}

/** The position in `history` at which the branch forked, or undefined for a commit made on main. */
function forkOf(at) {
  if (model === 'lag') return Math.max(0, at - 1 - LAG);
  const { parents } = history[at];
  if (parents.length < 2) return undefined;
  const sinceFork = git(['rev-list', '--first-parent', parents[0], `^${parents[1]}`])
    .split('\n')
    .filter(Boolean);
  return Math.max(0, at - 1 - sinceFork.length);
}

/**
 * The sources of the branch, or null where they would not merge cleanly into what main really
 * became.
 */
function branchSources(fork, at) {
  const [forked, before, after] = [fork, at - 1, at].map((position) => history[position].id);
  const sources = merge(before, forked, after);
  return sources && merge(forked, before, sources) === git(['rev-parse', `${after}^{tree}`])
    ? sources
    : null;
}

/**
 * What merging main into the branch gives in a clone, where the driver chooses the pin and
 * pre-commit follows.
 */
async function resolved(versions, tip, sources) {
  const { json } = await answer({ cwd: dir, ref: tip }, async ({ cache }) => ({
    json: await mergeJson(versions.map(jsonOf), cache),
    warnings: [],
  }));
  return preCommit('topic', tip, sources, json);
}

const pinOf = (index) => JSON.parse(jsonOf(index)).pin.commit;
const tally = {
  merges: 0,
  conflicts: 0,
  ofPin: 0,
  stale: 0,
  red: 0,
  old: 0,
  changed: 0,
  renewals: 0,
};
const [start] = history;
const main = [
  commitToMain(start.id, start, await preCommit('main', start.id, start.id, null), false),
];

for (let at = 1; at < history.length; at++) {
  const previous = main[at - 1];
  const { id } = history[at];
  const say = (what) => console.log(`${what}  ${git(['log', '-1', '--format=%h %s', id])}`);
  const fork = forkOf(at);
  const sources = fork === undefined ? null : branchSources(fork, at);
  let index;
  if (sources) {
    const base = main[fork];
    const versions = [
      base.index,
      previous.index,
      await preCommit('topic', base.commit, sources, jsonOf(base.index)),
    ];
    index = merge(...versions);
    tally.merges += 1;
    if (!index) {
      const isOfPin = new Set(versions.map(pinOf)).size === 3;
      tally.conflicts += 1;
      tally.ofPin += Number(isOfPin);
      say(isOfPin ? 'conflict in the pin' : 'conflict');
      index = await resolved(versions, previous.commit, id);
    }
  } else {
    // A branch whose sources conflict has to catch up with main first, and is not counted.
    index = await preCommit(
      fork === undefined ? 'main' : 'topic',
      previous.commit,
      id,
      jsonOf(previous.index),
    );
  }
  main.push(commitToMain(previous.commit, history[at], index, fork !== undefined));

  const { freshness } = await answer({ cwd: dir, ref: 'main' }, async (project) => ({
    freshness: await assessFreshness(project),
    warnings: [],
  }));
  if (
    freshness.stored.damage ||
    freshness.drift.length > 0 ||
    freshness.markdownDriftsAt !== null
  ) {
    tally.stale += 1;
    say('stale');
    main[at] = commitToMain(
      previous.commit,
      history[at],
      await preCommit('topic', previous.commit, id, jsonOf(index)),
      true,
    );
  }
  if (freshness.age?.verdict === 'stale') tally[freshness.age.isBlameless ? 'old' : 'red'] += 1;
  if (pinOf(index) !== pinOf(previous.index)) tally.renewals += 1;
  else if (index !== previous.index) tally.changed += 1;
}

const commits = history.length - 1;
console.log(
  `conflicts ${percent(tally.conflicts, tally.merges)}, ${tally.ofPin} of them in the pin`,
);
console.log(
  `stale after a clean merge ${tally.stale}; the pin was renewed ${tally.renewals} times`,
);
console.log(
  `main failed for the pin's age ${tally.red} times, and was warned of a stale pin ${tally.old} times`,
);
console.log(`commits that change the index, renewals aside: ${percent(tally.changed, commits)}`);
