// Replays commits as pull requests, under the config that `init` writes, and prints what the Action
// would say: node bench/reviews.mjs PATH [COMMITS] [NEWEST]. With --failures, which is quicker,
// only for those that fail.
import { parseArgs } from 'node:util';
import { importSource } from '../scripts/import-source.mjs';
import { percent, throwawayClone } from './measure.mjs';

const { values, positionals } = parseArgs({
  options: { failures: { type: 'boolean' } },
  allowPositionals: true,
});
const [source, wanted = 50, newest = 'HEAD'] = positionals;
const { dir, git } = throwawayClone(source, '--no-checkout');
const { answer, check, firstConfig, review, hasNews, reviewMarkdown } =
  await importSource('bench/internals.mjs');

/** As if `init` had been run at `ref`. */
async function commitWithConfig(ref) {
  const { text: config } = await answer({ cwd: dir, ref }, async (project) => ({
    ...(await firstConfig(project)),
    warnings: [],
  }));
  const blob = git(['hash-object', '-w', '--stdin'], config);
  const folder = git(['mktree'], `100644 blob ${blob}\tconfig.yml\n`);
  const tree = git(['mktree'], `040000 tree ${folder}\t.toolkit\n`);
  const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid'];
  return git([...identity, 'commit-tree', tree, '-m', 'Config']);
}

const commits = git([
  'rev-list',
  '--first-parent',
  '--min-parents=1',
  `--max-count=${wanted}`,
  newest,
]).split('\n');
const configRef = await commitWithConfig(`${commits.at(-1)}^`);
const tally = { commented: 0, failed: 0 };
for (const ref of commits) {
  const options = { cwd: dir, ref, base: `${ref}^`, configRef };
  if (values.failures && (await check(options)).passed) continue;
  const result = await review({ ...options, precise: true });
  tally.failed += Number(!result.passed);
  if (!hasNews(result)) continue;
  tally.commented += 1;
  const [unfolded] = reviewMarkdown(result, { rows: 20 }).split(/<details><summary>[\d,]+ changed/);
  console.log(`${git(['log', '-1', '--format=%h %s', ref])}\n${unfolded.trim()}\n`);
}
console.log(
  `comments on ${percent(tally.commented, commits.length)}, fails ${percent(tally.failed, commits.length)}`,
);
