import type ignore from 'ignore';
import { append, increment, memoize, ranked } from '../base/collections.ts';
import { loadOnNeed } from '../base/load.ts';
import type { Background } from '../change/background.ts';
import type { FileChange } from '../git/repository.ts';
import { readSmallTexts } from '../project/cache/texts.ts';
import type { Project } from '../project/project.ts';

/** Someone who knows changed code. */
export interface Owner {
  name: string;
  source: 'CODEOWNERS' | 'history';
  /** The changed files concerned. */
  files: string[];
  /** For `history`: their commits to those files. */
  commits?: number;
}

/** In the order in which GitHub looks. */
const CODEOWNERS = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];
const AUTHORS_NAMED = 3;

/**
 * The history leaves out the bots whose commits are chores. These may write code, but nobody can
 * ask them.
 */
const NO_PERSON = [
  /(^|[^a-z])(ro)?bots?($|[^a-z])/i,
  /[a-z]Bot$/,
  /^@?(copilot|claude( code)?|codex|devin ai|cursor( ?agent)?|jenkins|(hosted )?weblate|crowdin|dependabot)$/i,
];

function isPerson(name: string): boolean {
  return !NO_PERSON.some((pattern) => pattern.test(name));
}

/** `base` decides, as on GitHub, so that a change cannot name its own reviewers. */
export async function findOwners(
  base: Project,
  files: readonly FileChange[],
  { authors }: Background,
): Promise<Owner[]> {
  const ownersOf = await codeOwners(base);
  const authorsOf = new Map(authors);
  const owned = new Map<string, string[]>();
  const written = new Map<string, string[]>();
  const commits = new Map<string, number>();
  for (const { path, oldPath } of files) {
    for (const owner of ownersOf(path).filter(isPerson)) append(owned, owner, path);
    for (const [spelling, amount] of authorsOf.get(oldPath ?? path) ?? []) {
      const name = spelling.normalize();
      if (!isPerson(name)) continue;
      append(written, name, path);
      increment(commits, name, amount);
    }
  }
  return [
    ...[...owned]
      .sort((a, b) => b[1].length - a[1].length)
      .map(([name, paths]): Owner => ({ name, source: 'CODEOWNERS', files: paths })),
    ...ranked(commits)
      .slice(0, AUTHORS_NAMED)
      .map(
        ([name, amount]): Owner => ({
          name,
          source: 'history',
          files: written.get(name) ?? [],
          commits: amount,
        }),
      ),
  ];
}

/**
 * The last rule that matches wins. An owner given by e-mail address is named without the domain.
 */
async function codeOwners({ snapshot, cache }: Project): Promise<(path: string) => string[]> {
  const entries = CODEOWNERS.flatMap((path) => snapshot.entries.get(path) ?? []).filter(
    ({ kind }) => kind === 'file',
  );
  const [text = ''] = (await readSmallTexts(snapshot, entries.slice(0, 1), cache)).values();
  const rules = text.split('\n').flatMap((line) => {
    const [pattern, ...owners] = line
      .replace(/(^|\s)#.*/, '')
      .trim()
      .split(/(?<!\\)\s+/);
    return pattern
      ? [{ pattern, owners: owners.map((owner) => owner.replace(/(?<=.)@.*/, '')) }]
      : [];
  });
  const matcher = memoize((pattern: string) =>
    loadOnNeed<typeof ignore>('ignore')({ ignorecase: false, allowRelativePaths: true }).add(
      pattern,
    ),
  );
  // Unlike in .gitignore, `docs/*` and `/*` do not reach into subfolders.
  const isTooDeep = (pattern: string, path: string): boolean =>
    /^[^*]*\/\*$/.test(pattern) &&
    path.split('/').length > pattern.replace(/^\//, '').split('/').length;
  const matches = (pattern: string, path: string): boolean =>
    matcher(pattern).ignores(path) && !isTooDeep(pattern, path);
  return (path) => rules.findLast(({ pattern }) => matches(pattern, path))?.owners ?? [];
}
