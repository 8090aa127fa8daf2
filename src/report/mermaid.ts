import type { GraphResult } from '../commands/graph.ts';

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
