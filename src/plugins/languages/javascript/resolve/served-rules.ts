import { memoize, perObject } from '../../../../base/collections.ts';
import { isInside } from '../../../../base/paths.ts';
import { matcherOf } from '../../../constants/patterns.ts';
import type { Alias, ServedRules } from '../../../settings/settings.ts';

/** The rules that apply in a folder, the nearest first. */
export const rulesFinder = perObject((all: readonly ServedRules[]) =>
  memoize((folder: string): ServedRules[] => {
    const holds = (outer: string): boolean => isInside(outer, `${folder}/`);
    const nearness = ({ home }: ServedRules): number => (holds(home) ? home.length : -1);
    const reaching = all.filter(({ reach }) => holds(reach));
    // A tool reads one config. Import maps are the exception, since their scopes add up.
    const isShadowed = (rules: ServedRules): boolean =>
      !rules.isCumulative &&
      reaching.some((other) => other.tool === rules.tool && nearness(other) > nearness(rules));
    return reaching.filter((rules) => !isShadowed(rules)).sort((a, b) => nearness(b) - nearness(a));
  }),
);

const matcherFor = perObject(({ find, flags }: Alias) => matcherOf(find, flags));

/** What an alias makes of a specifier, best first. Undefined where it does not fit. */
export function applyAlias(alias: Alias, specifier: string): string[] | undefined {
  const { find, kind, targets } = alias;
  if (kind === 'part' || kind === 'whole') {
    const match = matcherFor(alias)(specifier);
    if (!match) return undefined;
    const filled = targets.map((target) =>
      target.replace(/\$(\d)/g, (_, group: string) => match[Number(group)] ?? ''),
    );
    if (kind === 'whole') return filled;
    const after = specifier.slice(match.index + match[0].length);
    return filled.map((target) => specifier.slice(0, match.index) + target + after);
  }
  if (!specifier.startsWith(find)) return undefined;
  const rest = specifier.slice(find.length);
  const fits = kind === 'start' || rest === '' || (kind === 'prefix' && rest.startsWith('/'));
  if (!fits) return undefined;
  const glue = (target: string): string => (find.endsWith('/') && !target.endsWith('/') ? '/' : '');
  return targets.map((target) => target + glue(target) + rest);
}
