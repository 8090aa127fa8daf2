import { groupBy } from '../base/collections.ts';
import { folderOf } from '../base/paths.ts';
import { count } from '../base/wording.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadTies } from '../code/ties/all.ts';
import { loadNamedFileTies } from '../code/ties/named-files.ts';
import { lacksImports, languageNameOf, languageOf } from '../plugins/languages/all.ts';
import type { Problem, Rule } from './rule.ts';
import type { AuditContext } from './shared/audit-context.ts';
import { AUDIT_DAYS } from './shared/audit-context.ts';
import { MOST_OF_A_RULE, riskFromHistory } from './shared/risk.ts';

const LEAST = { commits: 5, share: 0.7 };

/** `commits` are those of the `outOf` small commits to `of` that also changed `path`. */
interface Pair {
  of: string;
  path: string;
  commits: string[];
  outOf: number;
}

export const rule: Rule = {
  async audit(context) {
    const { project } = context;
    const ties = await Promise.all([loadTies(project), loadNamedFileTies(project, [])]);
    const pairs = hiddenPairs(context, ties.flat());
    const risks: Problem[] = [];
    // Files that all change together are one risk, shown by their strongest pair.
    for (const { of, path, commits, outOf } of pairs) {
      if (risks.length === MOST_OF_A_RULE) break;
      if (risks.some(({ paths }) => paths?.includes(of))) continue;
      const group = tiedTo([of, path], pairs);
      const together = `${commits.length} of the ${outOf} small commits to ${of} in ${AUDIT_DAYS} days also changed ${path}`;
      const others =
        group.length > 2 ? ` The same ties them to ${count(group.length - 2, 'more file')}.` : '';
      risks.push(
        riskFromHistory(group, `${together}, yet neither imports the other.${others}`, commits),
      );
    }
    return risks;
  },
};

function hiddenPairs({ pairs, outgoing, focusedCommits }: AuditContext, ties: Edge[]): Pair[] {
  // A name in a string, as in Django's `include`, links files as an import does.
  const tied = groupBy(ties, ({ from }) => from);
  const targetsOf = (path: string): string[] =>
    [...(outgoing.get(path) ?? []), ...(tied.get(path) ?? [])].map(({ to }) => to);
  // A link by one file in between, such as a barrel or a common caller's target, is no secret.
  const isLinked = (a: string, b: string): boolean =>
    shareFolderPackage(a, b) || targetsOf(a).some((to) => to === b || targetsOf(to).includes(b));
  return pairs
    .filter(
      ({ of, path }) => !lacksImports(languageNameOf(of)) && !lacksImports(languageNameOf(path)),
    )
    .map(({ of, path, commits: shared }): Pair => {
      const own = focusedCommits.get(of) ?? [];
      return { of, path, commits: own.filter((id) => shared.includes(id)), outOf: own.length };
    })
    .filter(
      ({ commits, outOf }) =>
        commits.length >= LEAST.commits && commits.length / outOf >= LEAST.share,
    )
    .filter(({ of, path }) => !isLinked(of, path) && !isLinked(path, of));
}

function shareFolderPackage(a: string, b: string): boolean {
  return languageOf(a)?.importsFolders === true && folderOf(a) === folderOf(b);
}

/** These files, and all that a chain of pairs leads to. */
function tiedTo(files: string[], pairs: readonly Pair[]): string[] {
  const group = new Set(files);
  for (const file of group) {
    for (const { of, path } of pairs) if (of === file || path === file) group.add(of).add(path);
  }
  return [...group];
}
