import { groupBy } from '../base/collections.ts';
import type { Acceptable, Evidence } from '../base/findings.ts';
import { extensionOf, folderOf, isInside } from '../base/paths.ts';
import { SECONDS_PER_DAY } from '../base/time.ts';
import { count } from '../base/wording.ts';
import { testFiles } from '../code/tests.ts';
import { isFix } from '../history/commit-kinds.ts';
import { commitsByFile, commitsWithin } from '../history/hotspots.ts';
import { lacksImports, languageNameOf } from '../plugins/languages/all.ts';
import { AUDIT_DAYS, type Context, risk } from '../rules/shared/audit-context.ts';

const MOST_OF_A_RULE = 8;
const SOON_DAYS = 3;

function citing(paths: string[], commits: readonly string[]): Evidence[] {
  return [...paths.map((path) => ({ path, line: 1 })), ...commits.slice(0, 4).map((commit) => ({ commit }))];
}

export function untestedHotspots({ graph, hotspots, outgoing, product, survey }: Context): Acceptable[] {
  const reached = testFiles(graph);
  for (const path of reached) for (const { to, kind } of outgoing.get(path) ?? []) if (kind !== 'type') reached.add(to);
  // Where most of a package is tested from outside, as through a browser, imports say nothing.
  const isTestedByImport = (path: string): boolean => {
    const home = survey.units.findLast(({ folder }) => isInside(folder, path))?.folder ?? '';
    const peers = [...product].filter((other) => isInside(home, other) && extensionOf(other) === extensionOf(path));
    return peers.filter((other) => reached.has(other)).length >= peers.length / 3;
  };
  return hotspots
    .slice(0, 20)
    .filter(
      ({ path, commits, complexity }) =>
        commits >= 3 && (complexity ?? 0) >= 10 && !reached.has(path) && isTestedByImport(path),
    )
    .map(({ path, commits, complexity, recentCommits }) => {
      const message = `${path} has complexity ${complexity} and ${commits} commits in ${AUDIT_DAYS} days, and no test imports it, even indirectly.`;
      return risk('untested-hotspot', 'warning', [path], message, citing([path], recentCommits));
    });
}

/** The files of a Go package use one another without imports. */
function sharePackage(a: string, b: string): boolean {
  return a.endsWith('.go') && folderOf(a) === folderOf(b);
}

export function hiddenCoupling({ pairs, outgoing, focusedCommits }: Context): Acceptable[] {
  const imports = (from: string, to: string): boolean => outgoing.get(from)?.some((edge) => edge.to === to) ?? false;
  // A link by one file in between, such as a barrel or a common caller's target, is no secret.
  const isLinked = (a: string, b: string): boolean =>
    imports(a, b) || sharePackage(a, b) || (outgoing.get(a) ?? []).some(({ to }) => imports(to, b));
  const hidden = pairs
    .filter(({ of, path }) => ![of, path].some((file) => lacksImports(languageNameOf(file))))
    .map(({ of, path, commits: shared }) => {
      const own = focusedCommits.get(of) ?? [];
      const commits = own.filter((id) => shared.includes(id));
      return { of, path, commits, together: commits.length, outOf: own.length };
    })
    .filter(
      ({ of, path, together, outOf }) =>
        together >= 5 && together / outOf >= 0.7 && !isLinked(of, path) && !isLinked(path, of),
    );
  // Files that all change together are one risk, shown by their strongest pair.
  const told = new Set<string>();
  return hidden
    .flatMap(({ of, path, together, outOf, commits }) => {
      if (told.has(of)) return [];
      const group = new Set([of, path]);
      for (const file of group)
        for (const pair of hidden) if (pair.of === file || pair.path === file) group.add(pair.of).add(pair.path);
      for (const file of group) told.add(file);
      const others = group.size > 2 ? ` The same ties them to ${count(group.size - 2, 'more file')}.` : '';
      const message = `${together} of the ${outOf} small commits to ${of} also changed ${path}, yet neither imports the other.${others}`;
      return risk('hidden-coupling', 'note', [...group], message, citing([...group], commits));
    })
    .slice(0, MOST_OF_A_RULE);
}

export function silos({ hotspots, recent }: Context): Acceptable[] {
  const commits = commitsWithin(recent, AUDIT_DAYS);
  const shares = [...groupBy(commits, ({ author }) => author.key).values()].map(
    ({ length }) => length / commits.length,
  );
  // Where one person writes most of everything, no single file stands out.
  if (shares.length < 4 || shares.some((share) => share > 0.6)) return [];
  return hotspots
    .filter(
      ({ commits: made, complexity, mainAuthor }) => made >= 6 && (complexity ?? 0) >= 25 && mainAuthor.share >= 0.9,
    )
    .slice(0, MOST_OF_A_RULE)
    .map(({ path, commits: made, mainAuthor, recentCommits }) => {
      const message = `One person made ${Math.round(made * mainAuthor.share)} of the ${made} commits to ${path} in ${AUDIT_DAYS} days.`;
      return risk('knowledge-silo', 'note', [path], message, citing([path], recentCommits));
    });
}

export function fixesOnFixes({ hotspots, recent }: Context): Acceptable[] {
  const byFile = commitsByFile(commitsWithin(recent, AUDIT_DAYS));
  return hotspots
    .flatMap(({ path, commits }) => {
      const fixes = (byFile.get(path) ?? []).filter(({ subject }) => isFix(subject));
      const soon = fixes.filter(
        ({ time }, at) => time - (fixes[at + 1]?.time ?? -Infinity) <= SOON_DAYS * SECONDS_PER_DAY,
      );
      if (soon.length < 3 || fixes.length * 2 < commits) return [];
      const message = `${path} had ${count(fixes.length, 'fix', 'fixes')} in ${AUDIT_DAYS} days, ${soon.length} of them within ${SOON_DAYS} days of another.`;
      return risk(
        'fix-on-fix',
        'warning',
        [path],
        message,
        citing(
          [path],
          soon.map(({ id }) => id),
        ),
      );
    })
    .slice(0, MOST_OF_A_RULE);
}
