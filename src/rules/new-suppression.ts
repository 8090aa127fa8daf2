import { groupBy } from '../base/collections.ts';
import { count, someOf } from '../base/wording.ts';
import type { Change } from '../change/change.ts';
import { loadSources } from '../code/sources.ts';
import { readTexts, splitLines } from '../code/texts.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import type { Rule } from './rule.ts';
import { editsChecker } from './shared/lint-settings.ts';
import { SUPPRESSING_COMMENT } from './shared/marks.ts';
import { isOnlyOfStyle } from './shared/style-rules.ts';

interface Suppression {
  path: string;
  line: number;
  /** The comment, up to its reason. */
  directive: string;
  /** Its line and the next, by which it is known again. */
  context: string;
}

const LONGEST_DIRECTIVE = 70;
const REASON = / --? .*| \*\/.*|(?<=@ts-[a-z-]+)[\s:].*|(?<=biome-ignore \S+):.*/;
/** These name no rule and need not share a reason, so it takes more of them to make a custom. */
const BLANKET = /^(@ts-[a-z-]+|eslint-disable[a-z-]*|noqa|nolint|type: ignore)$/;
const TEST_HELPER = /(^|\/)(test[-_.A-Z][^/]*$|testing[/.])/;
const FILES_FOR_A_CUSTOM = 2;
const BLANKETS_FOR_A_CUSTOM = 5;

export const rule: Rule = {
  async judge(change) {
    const files = (await change.files()).filter(
      ({ path }) => isProduct(path) && !TEST_HELPER.test(path),
    );
    const now = await suppressionsIn(
      change.head,
      files.map(({ path }) => path),
    );
    if (now.length === 0) return [];
    const before = await suppressionsIn(
      await change.base(),
      files.map(({ path, oldPath }) => oldPath ?? path),
    );

    // Where there are no more than before, they were reworded.
    if (now.length <= before.length) return [];
    // They are counted over all changed files, since code takes its comments along when it moves.
    const brought = [...groupBy(now, ({ directive }) => directive)].flatMap(
      ([directive, alike]) => {
        const old = before.filter((item) => item.directive === directive);
        // One more of a kind that its file already has follows a convention.
        const fresh = alike.filter(
          ({ path, context }) =>
            !old.some((item) => item.context === context || item.path === path),
        );
        return fresh.slice(0, Math.max(0, alike.length - old.length));
      },
    );
    const added = await unexplained(brought, change);
    if (added.length === 0) return [];
    const directives = [...new Set(added.map(({ directive }) => `\`${directive}\``))];
    return [
      {
        identity: directives,
        message: `${count(added.length, 'new comment switches', 'new comments switch')} a check off: ${someOf(directives, 2)}.`,
        evidence: added.map(({ path, line }) => ({ path, line })),
        paths: added.map(({ path }) => path),
        minor: true,
      },
    ];
  },
};

/**
 * Leaves out those that come with a stricter checker, that concern only style, or that are the
 * custom of the repository.
 */
async function unexplained(all: readonly Suppression[], change: Change): Promise<Suppression[]> {
  const left: Suppression[] = [];
  for (const item of all)
    if (!(await editsChecker(change, item.directive, item.path))) left.push(item);
  // Whoever gives the rule a severity wants to end such a custom.
  const isAskedFor = change.head.config.rules['new-suppression'] !== undefined;
  if (isAskedFor) return left;
  const weighty = left.filter(({ directive }) => !isOnlyOfStyle(directive));
  if (weighty.length === 0) return [];
  const base = await change.base();
  const old = await suppressionsIn(base, [...base.snapshot.entries.keys()]);
  const isCustom = (directive: string): boolean => {
    const paths = old.filter((item) => item.directive === directive).map(({ path }) => path);
    if (!BLANKET.test(directive)) return new Set(paths).size >= FILES_FOR_A_CUSTOM;
    // Tests switch checks off to pass wrong values on purpose.
    const ofProduct = paths.filter((path) => isProduct(path));
    return (
      ofProduct.length >= BLANKETS_FOR_A_CUSTOM && new Set(ofProduct).size >= FILES_FOR_A_CUSTOM
    );
  };
  return weighty.filter(({ directive }) => !isCustom(directive));
}

async function suppressionsIn(project: Project, paths: readonly string[]): Promise<Suppression[]> {
  const { files } = await loadSources(project);
  const texts = await readTexts(
    project,
    paths.filter((path) => files.has(path)),
  );
  const marked = [...texts].filter(([, text]) => SUPPRESSING_COMMENT.test(text));
  return marked.flatMap(([path, text]) =>
    splitLines(text).flatMap((written, at, lines) => {
      const start = written.search(SUPPRESSING_COMMENT);
      if (start === -1 || endsInString(written.slice(0, start))) return [];
      const comment = written.slice(start, start + LONGEST_DIRECTIVE).replace(/^[/*#\s]+/, '');
      const context = `${written.trim()}\n${lines[at + 1]?.trim()}`;
      return { path, line: at + 1, directive: comment.replace(REASON, '').trim(), context };
    }),
  );
}

function endsInString(code: string): boolean {
  return ["'", '"', '`'].some((quote) => code.split(quote).length % 2 === 0);
}
