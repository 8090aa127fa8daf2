import { childOf, joinPath } from '../../base/paths.ts';
import type { Package } from '../packages.ts';
import type { Tree } from './tree.ts';

export type AliasTable = readonly (readonly [pattern: string, targets: readonly string[]])[];

/** As in TypeScript's `paths`: an exact pattern wins, then the one with the longest text before its `*`. */
export function matchAlias(table: AliasTable, specifier: string): { pattern: string; paths: string[] } | undefined {
  let best: { pattern: string; paths: string[]; length: number } | undefined;
  for (const [pattern, targets] of table) {
    if (pattern === specifier) return { pattern, paths: [...targets] };
    const star = pattern.indexOf('*');
    if (star === -1 || (best && best.length >= star) || specifier.length < pattern.length - 1) continue;
    const suffix = pattern.slice(star + 1);
    if (!specifier.startsWith(pattern.slice(0, star)) || !specifier.endsWith(suffix)) continue;
    const middle = specifier.slice(star, specifier.length - suffix.length);
    best = {
      pattern,
      paths: targets.map((target) =>
        joinPath(
          '',
          target.replace('*', () => middle),
        ),
      ),
      length: star,
    };
  }
  return best;
}

/** Our config takes a prefix, as bundlers do, or a pattern with `*`. */
export function configuredAliases(aliases: Record<string, string>): AliasTable {
  return Object.entries(aliases).flatMap(([pattern, written]) => {
    const target = joinPath('', written.replaceAll('\\', '/'));
    return pattern.includes('*') ? [[pattern, [target]] as const] : prefixAliases(pattern.replace(/\/$/, ''), target);
  });
}

/** Frameworks that set these aliases in a tsconfig that they generate, and that no repository holds. */
export function frameworkAliases({ folder }: Package, tree: Tree): AliasTable {
  const hasConfig = (name: string): boolean =>
    ['js', 'ts', 'mjs'].some((ending) => tree.find(childOf(folder, `${name}.config.${ending}`)));
  if (hasConfig('svelte')) return prefixAliases('$lib', childOf(folder, 'src/lib'));
  if (!hasConfig('nuxt')) return [];
  const app =
    tree.find(childOf(folder, 'app/app.vue')) || tree.hasFolder(childOf(folder, 'app/pages'))
      ? childOf(folder, 'app')
      : folder;
  return [
    ...['~', '@'].flatMap((prefix) => prefixAliases(prefix, app)),
    ...['~~', '@@'].flatMap((prefix) => prefixAliases(prefix, folder)),
    ...prefixAliases('#shared', childOf(folder, 'shared')),
  ];
}

function prefixAliases(prefix: string, target: string): AliasTable {
  return [
    [prefix, [target]],
    [`${prefix}/*`, [childOf(target, '*')]],
  ];
}
