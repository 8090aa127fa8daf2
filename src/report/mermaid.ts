import { groupBy } from '../base/collections.ts';
import { count, someOf } from '../base/wording.ts';
import type { GraphResult } from '../commands/graph.ts';
import type { MapResult } from '../commands/map.ts';
import type { Impact } from '../impact/impact.ts';
import { realUsers } from './impact-wording.ts';

/** Mermaid reads `#35;` as a character, so all but plain characters can be kept from its parser. */
export function mermaidLabel(text: string): string {
  return `"${text.replace(/[^\p{L}\p{N} ./_-]/gu, (sign) => `#${sign.codePointAt(0)};`)}"`;
}

export function graphMermaid({ nodes, links, by }: GraphResult): string {
  const ids = new Map(nodes.map(({ id }, position) => [id, `n${position}`]));
  const lines = [
    ...nodes.map(({ id }) => `${ids.get(id)}[${mermaidLabel(id)}]`),
    ...links.map(
      ({ from, to, kind, imports }) =>
        `${ids.get(from)} ${kind === 'load' ? '-->' : '-.->'}${by === 'file' ? '' : `|${imports}|`} ${ids.get(to)}`,
    ),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export function servicesMermaid({ services }: Pick<MapResult, 'services'>): string {
  const ids = new Map(services.map(({ name }, position) => [name, `n${position}`]));
  const nodes = services.map(({ name, kind, sharedBy }) => {
    const label = mermaidLabel(sharedBy ? `${name} - shared` : name);
    return `${ids.get(name)}${kind === 'service' ? `[${label}]` : `[(${label})]`}`;
  });
  const isOwner = (user: string, used: string): boolean =>
    services.some(({ name, owner }) => name === used && owner === user);
  const arrows = services.flatMap(({ name, uses }) =>
    uses
      .filter((used) => ids.has(used))
      .map(
        (used) => `${ids.get(name)} ${isOwner(name, used) ? '-->|owns|' : '-->'} ${ids.get(used)}`,
      ),
  );
  return `flowchart LR\n${[...nodes, ...arrows].map((line) => `  ${line}\n`).join('')}`;
}

const CHANGED_DRAWN = 5;
const FILES_DRAWN = 14;

/**
 * The changed files that reach most, and their nearest dependents. An arrow is the way that the
 * change travels.
 */
export function impactMermaid(impact: Impact): string {
  const { changed, tests } = impact;
  const testPaths = new Set(tests.map(({ path }) => path));
  const users = realUsers(impact);
  const reach = groupBy(users, ({ chain }) => chain.at(-1)?.path);
  const reachOf = (path: string): number => reach.get(path)?.length ?? 0;
  const roots = changed
    .filter(({ effect, path }) => effect !== 'none' && !testPaths.has(path))
    .sort((a, b) => reachOf(b.path) - reachOf(a.path));
  const drawn = roots
    .filter(({ path }, at) => at === 0 || reachOf(path) > 0)
    .slice(0, CHANGED_DRAWN);
  const ids = new Map(drawn.map(({ path }, position) => [path, `n${position}`]));
  const labelOf = (path: string, symbols: string[]): string =>
    mermaidLabel(
      path.split('/').slice(-2).join('/') + (symbols.length > 0 ? `: ${someOf(symbols, 2)}` : ''),
    );
  const lines = drawn.map(
    ({ path, symbols }) => `${ids.get(path)}[${labelOf(path, symbols)}]:::changed`,
  );

  for (const { path, chain, reach: wave } of users) {
    const source = chain.find((link) => link.path !== path && ids.has(link.path));
    if (!source || ids.size >= FILES_DRAWN) continue;
    ids.set(path, `n${ids.size}`);
    lines.push(
      `${ids.get(source.path)} ${wave === 'type' ? '-.->' : '-->'} ${ids.get(path)}[${labelOf(path, [])}]`,
    );
  }
  const hidden = users.length - (ids.size - drawn.length);
  const rest = [
    hidden > 0 && count(hidden, 'more file'),
    tests.length > 0 && count(tests.length, 'test'),
  ].filter(Boolean);
  if (rest.length > 0) lines.push(`rest([${mermaidLabel(rest.join(' and '))}])`);
  return `flowchart LR\n${[...lines, 'classDef changed stroke-width:3px'].map((line) => `  ${line}\n`).join('')}`;
}
