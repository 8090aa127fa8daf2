import { firstOf, memoize } from '../../../../base/collections.ts';
import { childOf, folderOf, joinPath } from '../../../../base/paths.ts';
import type { Surroundings } from '../../resolver.ts';
import type { Tsconfig } from './tsconfig.ts';
import { isInstalledBelow } from './workspace.ts';

type AliasTable = [pattern: string, targets: string[]][];

export interface AliasMatch {
  pattern: string;
  /** Where the specifier may lead, best first. */
  paths: string[];
}

/** `folder` and `tsconfig` are the importer's. */
export type FindAlias = (
  specifier: string,
  folder: string,
  tsconfig: Tsconfig | undefined,
) => AliasMatch | undefined;

/** Our own config wins over the tsconfig, and that over what a framework implies. */
export function aliasFinder({
  aliases,
  frameworkAliases,
  moduleRules,
  packages,
  tsconfigs,
}: Surroundings): FindAlias {
  const configured = tableOf(aliases);
  const impliedIn = memoize((folder: string) => {
    const moved = moduleRules.find(({ home, implied }) => implied && home === folder)?.implied;
    return tableOf({ ...frameworkAliases.get(folder), ...moved });
  });
  const matchPaths = (
    specifier: string,
    folder: string,
    tsconfig: Tsconfig | undefined,
  ): AliasMatch | undefined => {
    const match = matchAlias(tsconfig?.paths ?? [], specifier);
    if (!tsconfig || !match) return undefined;
    // Answers are shared within a folder, so one file stands for all of it.
    const isForOthers =
      isInstalledBelow(folderOf(tsconfig.path), specifier, folder, packages) &&
      !tsconfig.includes(childOf(folder, 'index.ts'));
    return isForOthers ? undefined : match;
  };
  return (specifier, folder, tsconfig) =>
    matchAlias(configured, specifier) ??
    matchPaths(specifier, folder, tsconfig) ??
    // A test that its package's config leaves out still runs with that package's aliases.
    matchPaths(specifier, folder, tsconfigs.nearest(folder)) ??
    firstOf(packages.around(folder), (item) => matchAlias(impliedIn(item.folder), specifier));
}

/**
 * As in TypeScript's `paths`: an exact pattern wins, then the one with the longest text before its
 * `*`.
 */
function matchAlias(table: AliasTable, specifier: string): AliasMatch | undefined {
  let best: AliasMatch | undefined;
  for (const [pattern, targets] of table) {
    if (pattern === specifier) return { pattern, paths: targets };
    const filling = starFilling(pattern, specifier);
    if (filling === undefined || (best && best.pattern.indexOf('*') >= pattern.indexOf('*')))
      continue;
    const filled = targets.map((target) => target.replace('*', () => filling));
    best = { pattern, paths: filled.map((path) => joinPath('', path)) };
  }
  return best;
}

/** What the pattern's `*` stands for, if the specifier fits it. */
function starFilling(pattern: string, specifier: string): string | undefined {
  const star = pattern.indexOf('*');
  if (star === -1 || specifier.length < pattern.length - 1) return undefined;
  const suffix = pattern.slice(star + 1);
  if (!specifier.startsWith(pattern.slice(0, star)) || !specifier.endsWith(suffix))
    return undefined;
  return specifier.slice(star, specifier.length - suffix.length);
}

/** Each key is a prefix, as bundlers take it, or a pattern with `*`. */
function tableOf(aliases: Record<string, string>): AliasTable {
  return Object.entries(aliases).flatMap(([pattern, written]): AliasTable => {
    const target = joinPath('', written.replaceAll('\\', '/'));
    if (pattern.includes('*')) return [[pattern, [target]]];
    const prefix = pattern.endsWith('/') ? pattern.slice(0, -1) : pattern;
    return [
      [prefix, [target]],
      [`${prefix}/*`, [childOf(target, '*')]],
    ];
  });
}
