import { groupBy } from '../base/collections.ts';
import { extensionOf, isInside } from '../base/paths.ts';
import { reachOf } from '../code/graph/importers.ts';
import { loadTests } from '../code/testing/tests.ts';
import { loadNamedFileTies } from '../code/ties/named-files.ts';
import type { Rule } from './rule.ts';
import { AUDIT_DAYS } from './shared/audit-context.ts';
import { riskFromHistory } from './shared/risk.ts';

const HOTSPOTS_CONSIDERED = 20;
const LEAST = { commits: 3, complexity: 10, testedShare: 1 / 3 };

export const rule: Rule = {
  async audit({ project, hotspots, outgoing, product, survey }) {
    const named = groupBy(await loadNamedFileTies(project, []), ({ from }) => from);
    const usedBy = (path: string): string[] =>
      [...(outgoing.get(path) ?? []), ...(named.get(path) ?? [])].flatMap(({ to, kind }) =>
        kind === 'type' ? [] : to,
      );
    const imported = reachOf(usedBy, (await loadTests(project)).files);
    // A test may send a request, and a framework loads its handlers and settings unasked.
    const reached = reachOf(usedBy, [
      ...imported,
      ...survey.routes.flatMap((route) => [route.path, route.handlerAt?.path ?? route.path]),
      ...[...product].filter((file) => /(^|[/.])(settings|config)[\w/]*\.\w+$/.test(file)),
    ]);
    // Where most of a package is tested from outside, as through a browser, imports say nothing.
    const isTestedByImport = (path: string): boolean => {
      const home = survey.units.findLast(({ folder }) => isInside(folder, path))?.folder ?? '';
      const peers = [...product].filter(
        (other) => isInside(home, other) && extensionOf(other) === extensionOf(path),
      );
      return (
        peers.filter((other) => imported.has(other)).length >= peers.length * LEAST.testedShare
      );
    };
    return hotspots
      .slice(0, HOTSPOTS_CONSIDERED)
      .filter(
        ({ commits, complexity }) =>
          commits >= LEAST.commits && (complexity ?? 0) >= LEAST.complexity,
      )
      .filter(({ path }) => !reached.has(path) && isTestedByImport(path))
      .map(({ path, commits, complexity, recentCommits }) => {
        const figures = `has complexity ${complexity} and ${commits} commits in ${AUDIT_DAYS} days`;
        return riskFromHistory(
          [path],
          `${path} ${figures}, and no test imports it, even indirectly.`,
          recentCommits,
        );
      });
  },
};
