// Replays commits as pull requests and prints what the Action would say: node bench/reviews.mjs
// PATH [COMMITS]
import { importSource } from '../scripts/import-source.mjs';
import { percent, throwawayClone } from './measure.mjs';

const [source, wanted = 50] = process.argv.slice(2);
const { dir, git } = throwawayClone(source, '--no-checkout');
const { review, hasNews, reviewMarkdown } = await importSource('bench/internals.mjs');

const commits = git(['rev-list', '--first-parent', `--max-count=${wanted}`, 'HEAD']).split('\n');
const tally = { commented: 0, failed: 0 };
for (const ref of commits) {
  const result = await review({ cwd: dir, ref, base: `${ref}^`, precise: true });
  tally.failed += Number(!result.passed);
  if (!hasNews(result)) continue;
  tally.commented += 1;
  console.log(
    `${git(['log', '-1', '--format=%h %s', ref])}\n${reviewMarkdown(result, { rows: 20 }).split('<details>')[0].trim()}\n`,
  );
}
console.log(
  `comments on ${percent(tally.commented, commits.length)}, fails ${percent(tally.failed, commits.length)}`,
);
