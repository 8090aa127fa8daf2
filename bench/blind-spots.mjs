// Replays the commits that change code, and tells how many have a blind spot and how much of the
// suite they select: node bench/blind-spots.mjs PATH [COMMITS]
import { importSource } from '../scripts/import-source.mjs';
import { median, throwawayClone } from './measure.mjs';

const [source, wanted = 50] = process.argv.slice(2);
const { dir, git } = throwawayClone(source, '--no-checkout');
const { answer, dialectOf, loadTests, mapImpact, openChange } =
  await importSource('bench/internals.mjs');

const shares = { plain: [], safe: [] };
let blind = 0;
for (const ref of git(['rev-list', '--first-parent', '--min-parents=1', 'HEAD']).split('\n')) {
  if (shares.plain.length === Number(wanted)) break;
  const paths = git(['diff', '--name-only', '--no-renames', `${ref}^`, ref]).split('\n');
  if (!paths.some(dialectOf)) continue;
  await answer({ cwd: dir, ref }, async (project) => {
    const change = await openChange(project, `${ref}^`);
    const { tests, blindSpots } = await mapImpact(change, { safe: true });
    const size = (await loadTests(project)).files.size || 1;
    shares.safe.push(tests.length / size);
    shares.plain.push(tests.filter(({ reason }) => reason !== 'safe').length / size);
    blind += Number(blindSpots.length > 0);
    for (const { path, line = 1, reason } of blindSpots)
      console.log(`${ref.slice(0, 9)} ${path}:${line} ${reason}`);
    return { warnings: [] };
  });
}
const inPercent = (values) => `${Math.round(100 * median(values))}%`;
console.log(
  `${blind} of ${shares.plain.length} have a blind spot. The median one selects ${inPercent(shares.plain)} of the suite, and ${inPercent(shares.safe)} with --safe.`,
);
