import type { GraphResult } from '../commands/graph.ts';
import type { EdgeKind } from '../plugins/languages/facts.ts';

const STYLES: Record<EdgeKind, string> = {
  load: 'solid',
  deferred: 'dashed',
  type: 'dotted',
  asset: 'dotted',
};

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, ' ')}"`;
}

export function graphDot({ nodes, links, by }: GraphResult): string {
  const lines = [
    'rankdir=LR;',
    'node [shape=box];',
    ...nodes.map(({ id }) => `${quoted(id)};`),
    ...links.map(
      ({ from, to, kind, imports }) =>
        `${quoted(from)} -> ${quoted(to)} [style=${STYLES[kind]}${by === 'file' ? '' : `, label=${imports}`}];`,
    ),
  ];
  return `digraph imports {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
