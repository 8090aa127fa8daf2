import { append, compareText } from '../base/collections.ts';
import { isReleaseChore } from '../base/file-roles.ts';
import { nameOf } from '../base/paths.ts';
import { loadMarkings } from '../graph/exclusions.ts';
import type { Project } from '../project/project.ts';
import { isRelease } from './commit-kinds.ts';
import type { History } from './history.ts';

/** A commit that says something about which files belong together. */
export interface Basket {
  id: string;
  paths: string[];
}

export interface Partner {
  path: string;
  /** The file that it changes with. */
  of: string;
  /** together / outOf */
  score: number;
  together: number;
  /** How many commits changed that file. */
  outOf: number;
  /** The ids of the shared commits, newest first. */
  commits: string[];
}

/** A count, not a time, so that a quiet repository has as much to learn from as a busy one. */
export const COCHANGE_COMMITS = 2000;
/** Once is chance. */
const LEAST_TOGETHER = 2;

export async function basketsOf(project: Project, { commits }: History): Promise<Basket[]> {
  const markingOf = await loadMarkings(project);
  const counts = (path: string): boolean =>
    !isReleaseChore(path) && !/^(excluded|vendored)$/.test(markingOf(path) ?? '');
  return commits
    .filter(({ size, subject }) => size <= project.config.history.sweepingCommitFiles && !isRelease(subject))
    .map(({ id, files }) => ({ id, paths: [...files.keys()].filter(counts) }));
}

/** The partners of any of `files`, best first, each with the one of them that it follows most closely. */
export function partnersOf(baskets: readonly Basket[], files: readonly string[]): Partner[] {
  const byFile = basketsByFile(baskets);
  const all = files
    .flatMap((file) => partnersOfOne(file, byFile.get(file) ?? []))
    .filter(({ path }) => !files.includes(path));
  return firstPerKey(all.sort(byScore), ({ path }) => path);
}

/** Each pair once, from the side that needs the other more. Those seen most often come first. */
export function strongestPairs(baskets: readonly Basket[]): Partner[] {
  const all = [...basketsByFile(baskets)].flatMap(([file, own]) => partnersOfOne(file, own));
  const pairs = firstPerKey(all.sort(byScore), ({ path, of }) => [path, of].sort().join('\0'));
  return pairs.sort((a, b) => b.together * b.score - a.together * a.score || byScore(a, b));
}

function basketsByFile(baskets: readonly Basket[]): Map<string, Basket[]> {
  const byFile = new Map<string, Basket[]>();
  for (const basket of baskets) for (const path of basket.paths) append(byFile, path, basket);
  return byFile;
}

function partnersOfOne(file: string, own: readonly Basket[]): Partner[] {
  const shared = new Map<string, string[]>();
  for (const { id, paths } of own) for (const path of paths) append(shared, path, id);
  // The manifests of a workspace move together at every release, whatever the commit is called.
  const isChance = (path: string): boolean =>
    path === file || (nameOf(path) === 'package.json' && nameOf(file) === 'package.json');
  return [...shared]
    .filter(([path, commits]) => commits.length >= LEAST_TOGETHER && !isChance(path))
    .map(([path, commits]) => {
      const score = Math.round((1000 * commits.length) / own.length) / 1000;
      return { path, of: file, score, together: commits.length, outOf: own.length, commits };
    });
}

function byScore(a: Partner, b: Partner): number {
  return b.score - a.score || b.together - a.together || compareText(a.of, b.of) || compareText(a.path, b.path);
}

function firstPerKey(partners: Partner[], keyOf: (partner: Partner) => string): Partner[] {
  const seen = new Set<string>();
  return partners.filter((partner) => !seen.has(keyOf(partner)) && seen.add(keyOf(partner)));
}
